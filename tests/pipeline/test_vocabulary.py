import ast
import json
import re
import shutil
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from cltbase.model.registry import PROPERTIES
from cltbase.pipeline import vocabulary
from tests.support.documents import text


@pytest.mark.parametrize("language", vocabulary.languages(), ids=lambda language: language.name)
def test_every_wording_finds_its_example(language):
    missed = [
        (meaning, wording, example)
        for meaning, examples in language.meanings.items()
        for wording, example in examples.items()
        if not (re.search(vocabulary.expression(wording), example, re.I) and vocabulary.says(example, meaning))
    ]
    assert missed == []


@pytest.mark.parametrize(
    ("wording", "clues"),
    [
        (r"\bwalls?\b", {"wall"}),
        ("roofs{0,2}", {"roof"}),
        ("w[aä]nde", {"nde"}),
        ("(laminated )?timber|LVL", {"timber", "lvl"}),
        ("!plywood & <label.thickness> of layer", {" of layer"}),
        (r"glue(?! lines)\s", {"glue"}),
        ("(wall|floor)", {""}),
        ("!plywood", {""}),
    ],
)
def test_only_letters_that_a_wording_cannot_do_without_rule_a_text_out(wording, clues):
    assert vocabulary.clues_of(wording) == clues


@settings(max_examples=3, deadline=None, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(st.data())
def test_no_text_that_a_wording_matches_lacks_its_clues(data):
    everything = {w for language in vocabulary.languages() for wordings in language.meanings.values() for w in wordings}
    # Hypothesis cannot make a text for a pattern that looks ahead or behind.
    plain = [w for w in sorted(everything) if not re.search(r"\(\?[=!<]|\\b|[$^]", vocabulary.expression(w))]
    for wording in plain:
        example = data.draw(st.from_regex(vocabulary.expression(wording), fullmatch=True))
        assert any(clue in example.lower() for clue in vocabulary.clues_of(wording)), (wording, example)


SOURCES = {path: ast.parse(path.read_text("utf-8")) for path in vocabulary.FOLDER.parent.rglob("*.py")}
# Subscripts, standards and the like, which are the same in every language.
NOTATION = {"alpha", "mean", "start", "flat", "edge", "xlam"}
# These read the syntax of files, and no assessment's words.
SYNTAX = {"markup.py", "file.py", "page.py", "decode.py"}
ASKING = {"says", "term", "words", "wordings", "named", "first_named", "members", "numbers_in"}


def patterns(tree):
    """The fixed parts of what is given to `re`, and of constants that look like a pattern."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("re.") and node.args:
            yield from literals(node.args[0])
        elif isinstance(node, ast.Assign):
            yield from (text for text in literals(node.value) if re.search(r"\\[dbw]|\(\?", text))


def literals(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not isinstance(node, ast.Call | ast.FormattedValue):
        for child in ast.iter_child_nodes(node):
            yield from literals(child)


def test_no_pattern_in_the_code_looks_for_a_word():
    found = {
        (path.name, word)
        for path, tree in SOURCES.items()
        if path.name not in SYNTAX
        for pattern in patterns(tree)
        for word in re.findall(r"[a-zäöüß]{4,}", re.sub(r"\\.|\[.*?\]|\?P<\w*>?", " ", pattern))
        if word not in NOTATION
    }
    assert found == set(), "Give these words a meaning in pipeline/vocabulary/en.toml."


def test_the_code_asks_only_for_meanings_that_are_declared():
    declared = vocabulary.languages()[0].meanings
    asked = {
        argument.value
        for tree in SOURCES.values()
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and getattr(call.func, "id", None) in ASKING
        for argument in call.args[-1:]
        if isinstance(argument, ast.Constant)
    }
    assert len(asked) > 100
    assert {name for name in asked if name not in declared and not vocabulary.members(name)} == set()


@pytest.mark.parametrize("group", ["property", "describes", "rule.value", "rule.at_most"])
def test_meanings_that_name_a_property_name_one_of_the_registry(group):
    assert set(vocabulary.members(group)) <= set(PROPERTIES)


def read_with(folder, body):
    """Patterns are compiled on import, so other wordings need a process of their own."""
    script = f"""
import json, pathlib, sys
from cltbase.pipeline import vocabulary
vocabulary.FOLDER = pathlib.Path(sys.argv[1])
from cltbase.pipeline.worker import extract_file
facts = extract_file(*{text(body)!r}, lambda page, pages: None)
print(json.dumps([(fact.property, fact.value_min, fact.value_max) for fact in facts.properties]))
"""
    result = subprocess.run([sys.executable, "-c", script, folder], capture_output=True, text=True)
    return json.loads(result.stdout) if result.returncode == 0 else result.stderr


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(vocabulary.FOLDER, tmp_path / "vocabulary")


def test_a_wording_is_added_through_the_vocabulary_alone(folder):
    table = "Property\tValue\nModulus of rupture\t24 MPa"
    assert read_with(folder, table) == []
    english, heading = folder / "en.toml", "[property.f_m_k]\n"
    wording = "'modulus of rupture' = 'Modulus of rupture'\n"
    english.write_text(english.read_text("utf-8").replace(heading, heading + wording), "utf-8")
    assert read_with(folder, table) == [["f_m_k", 24, 24]]


def test_a_further_file_is_a_further_language(folder):
    (folder / "et.toml").write_text(
        """language = "Estonian"
complete = false
label.elastic_modulus = {elastsusmoodul = "Elastsusmoodul"}
label.along_grain = {pikikiudu = "pikikiudu"}
quantity.to = {kuni = "20 kuni 40"}
""",
        "utf-8",
    )
    table = "Property\tValue\nElastsusmoodul pikikiudu\t11000 kuni 12000 MPa"
    assert read_with(folder, table) == [["e_0_mean", 11000, 12000]]


def test_a_misspelt_meaning_is_refused_by_name(folder):
    (folder / "et.toml").write_text('language = "Estonian"\ncomplete = false\n[element.wal]\nsein = "sein"', "utf-8")
    assert "The Estonian vocabulary has [element.wal]" in read_with(folder, "")
