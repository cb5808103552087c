import cltbase
from cltbase.dashboard.launch import READ_ONLY
from tests.support.pages import accept, ask, labelled, page, press, run, words
from tests.support.paths import FIRST, KLH_2012


def test_documents_uploads_corrects_undoes_and_removes(empty):
    app = page("documents")
    app.file_uploader[0].set_value(
        [("../../a.pdf", FIRST.read_bytes(), "application/pdf"), ("b.txt", b"Hi", "text/plain")]
    )
    app = run(labelled(app.button, "Read the files").click())
    assert "loaded" in app.success[0].value and "was refused" in app.error[0].value
    assert not list(empty.parent.parent.rglob("a.pdf"))

    app = page("documents", view="correct")
    labelled(app.selectbox, "Fact").set_value("f_r_k perpendicular")
    labelled(app.text_input, "New value").set_value("0,9")
    app = run(labelled(app.button, "Save").click())
    assert "reason" in app.error[0].value
    labelled(app.text_input, "Reason").set_value("erratum")
    app = run(labelled(app.button, "Save").click())
    assert labelled(app.selectbox, "Fact").value is None and not labelled(app.text_input, "New value").value
    assert "0.9 corrected" in words(page("documents", view="facts"))
    run(labelled(app.button, "Undo").click())
    assert "corrected" not in words(page("documents", view="facts"))

    app = page("documents", view="remove")
    assert "only issue of fablewood" in words(app)
    done = press(app, "Remove ETA")
    assert cltbase.products().is_empty()
    accept(app, done)
    assert cltbase.products()["product_id"].to_list() == ["fablewood"]


def test_an_upload_is_linked_to_the_product_that_is_named(data):
    app = page("documents")
    app.file_uploader[0].set_value([("a.pdf", FIRST.read_bytes(), "application/pdf")])
    labelled(app.selectbox, "Product").select("leno")
    run(labelled(app.button, "Read the files").click())
    assert cltbase.products(all_issues=True).filter(product_id="leno").height == 2


def test_removed_bundled_facts_are_restored(data):
    cltbase.remove(KLH_2012)
    press(page("documents"), "Restore the bundled")
    assert KLH_2012 in cltbase.products(all_issues=True)["document_id"]


def test_documents_lists_and_accepts_findings(data):
    app = page("documents", document="ETA-10/0241@2018-06-29")
    assert "W/(m²·K)" in words(app) and "accepted" not in words(app)
    labelled(app.text_input, "Reason").set_value("A misprint")
    assert "accepted" in words(run(labelled(app.button, "Accept").click()))


def test_a_read_only_dashboard_offers_no_way_to_write(data, monkeypatch):
    monkeypatch.setenv(READ_ONLY, "1")
    for view in ("findings", "correct", "import", "remove"):
        app = page("documents", document=KLH_2012, view=view)
        assert "read-only" in app.info[0].value and not app.file_uploader and not app.button
    assert ask(app, "remove_document", document=KLH_2012)["refused"]
    assert KLH_2012 in cltbase.products(all_issues=True)["document_id"]
