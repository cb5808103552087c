"""Numbers and TOML as people type them."""

import pytest

import cltbase
from cltbase import CltbaseError, Element, Targets

FLOOR = '[elements.Floor]\ntype = "floor"\n'


def read(lines):
    return cltbase.open_project(("a.toml", f"{FLOOR}{lines}\n".encode())).elements[0]


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("dead", "1,5", 1.5),
        ("dead", "1,500", 1.5),
        ("dead", "1.125", 1.125),
        ("dead", "0,125 kN/m2", 0.125),
        ("span", "5 m", 5),
        ("span", "4,750", 4.75),
        ("bearing", "80mm", 80),
        ("pitch", "20°", 20),
        ("deflection_final", "L/300", 300),
        ("screed_ei", "11 500", 11500),
        ("screed_ei", "11\u202f500,5", 11500.5),
        ("screed_ei", "1.200,5", 1200.5),
        ("screed_ei", "1,200.5", 1200.5),
        ("fire", "60 min", "R 60"),
        ("spans", "4,5 m + 3,8 m", (4.5, 3.8)),
    ],
)
def test_an_option_and_a_file_read_a_number_alike(name, typed, value):
    assert getattr(Targets("roof", **{name: typed}), name) == value
    for line in (f'{name} = "{typed}"', f"{name} = {typed}  # a remark"):
        file = f'[elements.Roof]\ntype = "roof"\n{line}\n'.encode()
        assert getattr(cltbase.read_project(("a.toml", file))[0].targets, name) == value


@pytest.mark.parametrize("typed", ["1,200", "1.200", "1,200 m²"])
def test_what_could_be_two_numbers_is_refused_with_both(typed):
    with pytest.raises(CltbaseError, match=r"could be 1\.2 or 1200"):
        Element("Floor", Targets("floor"), area=typed)


def test_a_doubtful_number_is_refused_in_a_file_and_on_a_wall():
    with pytest.raises(CltbaseError, match=r"“Floor”: area '1,200' could be 1\.2 or 1200"):
        read("area = 1,200")
    with pytest.raises(CltbaseError, match=r"Write 1\.1250 or 1125"):
        Targets("wall", dead="1,125")


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        ("span", "450 cm", "In m, give 4.5"),
        ("span", "4 5", "must be a number"),
        ("span", "4,5,6", "must be a number"),
        ("dead", "1.5 kN/m", "kN/m²"),
        ("gamma_m", "1.3 m", "must be a number"),
        ("span", "L/300", "must be a number"),
        ("dead", "1e999", "must be a number"),
    ],
)
def test_a_wrong_unit_or_a_broken_number_is_refused(name, typed, cause):
    with pytest.raises(CltbaseError, match=cause):
        Targets("floor", **{name: typed})


def test_spans_with_a_comma_says_that_it_took_one(cli):
    assert "one span of 5.4 m" in cli("select", "floor", "--spans", "5,4", "--product", "klh").stderr


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("fire = R60", "line 3, fire = R60. Texts need straight"),
        ("span = 4\nspan = 5", "line 4, span = 5. This name is given twice"),
        ("[elements.Floor]", "given twice"),
        ("[elements.First floor]", "A name with spaces"),
        ("span =", "The value is missing"),
        ("span: 4", "an equals sign"),
        ("max thickness = 200", "underscores"),
        ('fire = "R60', "quotation mark is missing"),
        ('factors = "C:\\office\\a.toml"', "backslash"),
        ("spans = [4, 5\ndead = 1", "line 3, spans = .* A list is written"),
        ("two_leaf = True", "small letters"),
        ("spans = " + "[" * 5000, "nested too deeply"),
    ],
)
def test_a_toml_error_names_its_line_and_cause(lines, cause):
    with pytest.raises(CltbaseError, match=cause):
        read(lines)
