import pytest

from tests.support.documents import facts_of, values
from tests.support.generator import Assessment


@pytest.mark.parametrize("start", range(0, 120, 20))
def test_random_facts_come_back_or_become_a_finding_and_never_another_value(start):
    wanted = found = 0
    for seed in range(start, start + 20):
        assessment = Assessment(seed)
        facts = facts_of("random.pdf", assessment.content)
        for table, expected in assessment.expected.items():
            read = values(facts, table)
            assert read.items() <= expected.items(), f"seed {seed}"
            assert read == expected or facts.findings, f"seed {seed}"
            wanted, found = wanted + len(expected), found + len(read)
    assert found / wanted >= 0.95
