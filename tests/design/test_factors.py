"""The forms that national factors take, and the file that holds them."""

import pickle
from dataclasses import replace

import pytest

import cltbase
from cltbase import CltbaseError, Targets
from tests.support.paths import ROOT

EXAMPLE = ROOT / "examples" / "factors.toml"
SYSTEMS = [{"span": 4}, {"span": 4, "line_load": "dead:0@0"}]
TWO = {"expression": "6.10ab"}


def checks(element="floor", **given):
    rows = cltbase.check(Targets(element, **given), "derix", "40-20-40-20-40").checks.to_dicts()
    return {row["check"]: row for row in rows}


def written(folder, text, name="office.toml", encoding="utf-8"):
    (folder / name).write_text(text, encoding)
    return folder / name


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize(
    ("factors", "load"),
    [
        ({}, 1.35 * 2 + 1.5 * 3 + 1.5 * 0.5),
        ({"gamma_q_other": 1.2}, 1.35 * 2 + 1.5 * 3 + 1.2 * 0.5),
        ({"gamma_self_weight": 1.1, "gamma_g": 1.5}, 1.1 * 0.8 + 1.5 * 1.2 + 1.5 * 3 + 1.5 * 0.5),
        ({"consequence_factor": 1.1}, 1.1 * (1.35 * 2 + 1.5 * 3 + 1.5 * 0.5)),
        (TWO, 0.85 * 1.35 * 2 + 1.5 * 3 + 1.5 * 0.5),
        (TWO | {"gamma_g_b": 1.2, "gamma_q_b": 1.6, "gamma_q_other_b": 1}, 1.2 * 2 + 1.6 * 3 + 0.5),
        (TWO | {"gamma_g_a": 2, "gamma_q_a": 2, "gamma_q_other_a": 2}, 2 * 2 + 2 * 0.7 * 3 + 2 * 0.5),
        (TWO | {"gamma_g_a": 2, "gamma_q_a": 0}, 0.85 * 1.35 * 2 + 1.5 * 3 + 1.5 * 0.5),
    ],
)
def test_the_design_load_follows_the_factors(system, factors, load):
    bearing = checks(dead=1.2, live=3, snow=1, bearing=100, **system, **factors)["bearing"]
    assert bearing["demand"] == pytest.approx(load * 2 / 100, abs=1e-4)


def test_a_wall_takes_its_own_factor_on_the_self_weight():
    stress = checks("wall", height=3, dead=20, gamma_self_weight=1, gamma_g=1.5)["buckling"]["demand"]
    assert stress == pytest.approx((2.4 + 1.5 * 20) / 120, abs=1e-4)


@pytest.mark.parametrize(
    ("given", "k_mod"),
    [
        ({"snow": 5}, 0.8),
        ({"snow": 5, "snow_duration": "short"}, 0.9),
        ({"wind": 5, "wind_duration": "instantaneous"}, 1.1),
        ({"suction": 5, "wind_duration": "instantaneous"}, 1.1),
        ({"live": 5, "live_duration": "long"}, 0.7),
    ],
)
def test_a_duration_chooses_k_mod(given, k_mod):
    assert checks("roof", span=4, **given)["bending"]["limit"] == pytest.approx(k_mod * 24 / 1.25)


@pytest.mark.parametrize("system", SYSTEMS)
def test_further_limits_on_deflection_add_checks(system):
    limits = {"deflection_variable": 400, "deflection_net_final": 250, "deflection_absolute": 5, "camber": 2}
    found = checks(dead=1.2, live=3, **system, **limits)
    per_load = found["deflection_instantaneous"]["demand"] / 5
    expected = {
        "deflection_variable": (3 * per_load, 10),
        "deflection_net_final": ((2 + 0.3 * 3) * 1.8 * per_load - 2, 16),
        "deflection_absolute": ((2 * 1.8 + 3 * 1.24) * per_load, 5),
    }
    for name, values in expected.items():
        assert (found[name]["demand"], found[name]["limit"]) == pytest.approx(values, abs=1e-3)
    assert found["deflection_absolute"]["status"] == "fail"
    assert not expected.keys() & checks(**system).keys()


def test_a_result_names_the_file_and_what_differs(tmp_path):
    file = written(tmp_path, "gamma_m = 1.3\ngamma_g = 1.35\nk_def = 0.6\nk_fi = 1.1")
    result = cltbase.check(Targets("floor", span=4, factors=file, k_fi=1.15), "klh", "40-20-40")
    assert (
        "Factors from office.toml: gamma_m = 1.3 (default 1.25), k_def = 0.6, "
        "k_fi = 1.15 (given, in place of the file's 1.1)."
    ) in result.assumptions


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_users_save_it_gives_the_same_factors(tmp_path, encoding):
    text = "# Büro\r\n[factors]\r\nGamma-M = 1,3\r\nexpression = 6.10\r\nsnow_duration = 'Short'\r\n"
    targets = Targets("floor", factors=written(tmp_path, text, encoding=encoding))
    assert (targets.gamma_m, targets.expression, targets.snow_duration) == (1.3, "6.10", "short")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gama_m = 1.3", "office.toml: Unknown factor 'gama_m'. Did you mean gamma_m"),
        ("gamma_m = 13", "office.toml: gamma_m must be from 1 to 2"),
        ("gamma_m = [1.3]", "gamma_m must be a number"),
        ("span = 4", "span is not a factor"),
        ('factors = "office.toml"', "factors is not a factor"),
        ("gamma_g_b = 1.2", "Give the expression 6.10ab too"),
        ("# nothing", "holds no factor"),
        ("gamma_m 1.3", "not valid TOML"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, message):
    with pytest.raises(CltbaseError, match=message):
        Targets("floor", factors=written(tmp_path, text))


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(CltbaseError, match="no such factors file"):
        Targets("floor", factors=tmp_path / "none.toml")


@pytest.mark.parametrize(
    "text",
    [
        'factors = "office.toml"\n[elements.A]\ntype = "floor"\ngamma_g = 1.35',
        '[factors]\nfile = "office.toml"\ngamma_g = 1.35\n[elements.A]\ntype = "floor"',
        '[elements.A]\ntype = "floor"\nfactors = "office.toml"\ngamma_g = 1.35',
    ],
)
def test_a_targets_file_names_a_factors_file_beside_it_and_an_upload_cannot(tmp_path, monkeypatch, text):
    written(tmp_path, "gamma_m = 1.3\ngamma_g = 1.2")
    (element,) = elements = cltbase.read_project(written(tmp_path, text, "project.toml"))
    assert (element.targets.gamma_m, element.targets.gamma_g) == (1.3, 1.35)
    assert cltbase.read_project(("saved.toml", cltbase.project_toml(elements).encode())) == elements
    monkeypatch.chdir(tmp_path)
    with pytest.raises(CltbaseError, match="cannot name a factors file"):
        cltbase.read_project(("project.toml", text.encode()))


def test_the_option_overrules_a_targets_file_and_a_single_factor_overrules_both(cli):
    options = ["--targets", ROOT / "examples" / "project.toml", "--factors", EXAMPLE, "--deflection-final", "250"]
    printed = " ".join(cli("select", "Roof", "--product", "derix", "--assumptions", *options).stdout.split())
    assert "Factors from factors.toml" in printed and "γ_M = 1.3" in printed
    assert "deflection_final = 250 (given, in place of the file's 200)" in printed


def test_a_pickled_copy_of_targets_takes_a_factors_file_as_the_original_does(tmp_path):
    (file := tmp_path / "office.toml").write_text("gamma_m = 1.3\ngamma_g = 1.2\n")
    copy = pickle.loads(pickle.dumps(Targets("floor", span=4, gamma_g=1.35)))
    under_file = replace(copy, factors=file)
    assert (under_file.gamma_m, under_file.gamma_g) == (1.3, 1.35)
