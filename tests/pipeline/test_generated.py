import pytest

from cltbase.pipeline.reading.page.boxes import meet
from cltbase.pipeline.worker import extract_file
from tests.support.documents import values
from tests.support.generator import Assessment
from tests.support.traits import DOUBTFUL

# These sum up other tables, and are printed nowhere.
SUMMARIES = {"resistance_to_fire": "charring rates", "airborne_sound": "examples of build-ups"}


def reported_at(place, facts):
    page, box = place
    sources = (finding.source for finding in facts.findings if finding.severity != "info")
    return any(source.page == page and source.box and meet(source.box, box) for source in sources)


@pytest.mark.parametrize("start", range(0, 120, 20))
def test_a_random_fact_comes_back_or_has_a_finding_at_its_place_and_never_another_value(start):
    plain = found = 0
    for seed in range(start, start + 20):
        assessment = Assessment(seed)
        facts = extract_file("random.pdf", assessment.content, lambda page, pages: None)
        for table, expected in assessment.expected.items():
            read = values(facts, table)
            assert read.items() <= (expected | SUMMARIES).items(), f"seed {seed}"
            for key in expected:
                assert key in read or reported_at(assessment.place(key), facts), f"seed {seed}: {key}"
                if assessment.printed[key].trait not in DOUBTFUL.values():
                    plain, found = plain + 1, found + (key in read)
    assert found / plain >= 0.95
