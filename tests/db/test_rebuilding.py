import shutil

import pytest

from cltbase.db import rebuilding


@pytest.mark.parametrize(
    "changed", ["pipeline/vocabulary/en.toml", "pipeline/outline/sections.py", "model/registry.py"]
)
def test_a_change_to_any_code_or_word_list_that_builds_the_warehouse_outdates_it(changed, tmp_path, monkeypatch):
    for layer in ("model", "pipeline", "db"):
        shutil.copytree(rebuilding._PACKAGE / layer, tmp_path / layer)
    monkeypatch.setattr(rebuilding, "_PACKAGE", tmp_path)
    before = rebuilding.Origin.of({})
    with (tmp_path / changed).open("a") as file:
        file.write("# changed\n")
    assert rebuilding.Origin.of({}) != before
