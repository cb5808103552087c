import re

import pytest

from cltbase.pipeline import vocabulary


@pytest.mark.parametrize("language", vocabulary.languages(), ids=lambda language: language.name)
def test_every_wording_finds_its_example(language):
    missed = [
        (meaning, wording, example)
        for meaning, examples in language.meanings.items()
        for wording, example in examples.items()
        if not (re.search(vocabulary.expression(wording), example, re.I) and vocabulary.says(example, meaning))
    ]
    assert missed == []
