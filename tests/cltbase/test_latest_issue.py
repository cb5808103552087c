import cltbase
from tests.support.documents import text

BODY = "Table 1: Dimensions\n\nProperty\tValue\nElement\t\nThickness\t60 to 280 mm\n"
WHOLE, LATER_COVER = "ETA-99/0100@2020-03-01", "ETA-99/0100@2024-05-02"


def latest():
    return cltbase.products()["document_id"].to_list()


def test_a_later_cover_alone_does_not_become_the_latest_issue(empty):
    cltbase.ingest(text(BODY))
    cltbase.import_layups(("list.csv", b"designation,layers\nA,30-30-30\n"), "testwood")
    (result,) = cltbase.ingest(text(issued="2 May 2024"))
    assert result.message == f"It gives no facts, so {WHOLE} stays the latest issue." and not result.supersedes
    assert latest() == [WHOLE]
    for name in ("testwood", "ETA-99/0100"):
        assert set(cltbase.show(name)["key"]) == {"thickness", "A"}


def test_an_issue_with_facts_takes_over_from_a_later_cover(empty):
    cltbase.ingest(text(issued="2 May 2024"))
    assert latest() == [LATER_COVER]
    (result,) = cltbase.ingest(text(BODY))
    assert latest() == [WHOLE] and not result.superseded_by


def test_a_file_without_facts_is_never_the_same_as_another(empty):
    cover = text(issued="2 May 2024")
    for other in (text(BODY), text()):
        difference = cltbase.diff(other, cover)
        assert set(difference.changes["change"]) == {"unverifiable"} and difference.summary != "no differences"
