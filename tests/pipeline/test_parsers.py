from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cltbase import CltbaseError
from cltbase.model.units import conversion
from cltbase.pipeline.notation.dates import dates_in
from cltbase.pipeline.notation.fasteners import Formula, parse_spacing
from cltbase.pipeline.notation.quantities import in_unit, parse_quantity, readings
from cltbase.pipeline.reading.decode import decode
from cltbase.pipeline.reading.markup import lines_of

MONTHS = {
    "en": "January February March April May June July August September October November December",
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
}
factor = st.integers(1, 24).map(lambda n: n / 2)


@given(st.integers(5000, 20000), st.sampled_from(["", " ", ".", ",", "'"]))
def test_a_modulus_is_read_with_any_thousands_separator(value, separator):
    quantity = parse_quantity(f"{value:,} MPa".replace(",", separator))
    assert in_unit(quantity, None, (5000, 20000)) == [value]


@given(st.integers(1, 9999), st.sampled_from(".,"))
def test_two_decimals_have_one_reading(hundredths, mark):
    assert readings(f"{hundredths / 100:.2f}".replace(".", mark)) == [hundredths / 100]


def test_a_number_with_two_plausible_readings_is_not_guessed():
    assert in_unit(parse_quantity("1.200"), None, (0, 2000)) is None


@given(
    st.integers(50, 200),
    st.sampled_from([("GPa", 1000), ("kN/mm²", 1000), ("kN/cm2", 10), ("MN/m²", 1), ("N / mm2", 1)]),
)
def test_units_are_converted(hundreds, unit):
    name, size = unit
    assert in_unit(parse_quantity(f"{hundreds * 100 / size:g} {name}"), None, (5000, 20000)) == [hundreds * 100]


@pytest.mark.parametrize(
    ("source", "unit"),
    [("N/mm <sup>2</sup>", "N/mm²"), ("N·mm⁻²", "N/mm²"), (r"$\text{W/(mK)}$", "W/(m·K)"), ("J kg⁻¹ K⁻¹", "J/(kg·K)")],
)
def test_units_in_markup(source, unit):
    assert conversion(lines_of(source)[0]) == (unit, 1)


@pytest.mark.parametrize("source", ["4,0¹⁾", "4,0<sup>1)</sup>", "$4{,}0^{1)}$", "4,0 1)"])
def test_a_footnote_mark_is_no_digit(source):
    assert in_unit(parse_quantity(lines_of(source)[0]), None, (0, 10)) == [4]


@pytest.mark.parametrize(
    ("text", "shape", "numbers"),
    [
        ("57 to 360", "range", "57 360"), ("60 – 400 mm", "range", "60 400"), ("3 ≤ n ≤ 11", "between", "3 11"),
        ("bis 3,50 m", "most", "3,50"), ("≥ 3", "least", "3"), ("3, 5, 7 or 10", "list", "3 5 7 10"),
        ("300 (dry) to 46 (wet)", "range", "300 46"), ("k_{ℓ}·24 MPa", "one", "24"),
        ("1,1 x ρ_{l,k} = 385", "one", "385"),
    ],
)  # fmt: skip
def test_shapes_of_values(text, shape, numbers):
    quantity = parse_quantity(text)
    assert (quantity.shape, " ".join(quantity.numbers)) == (shape, numbers)


@given(st.dates(date(1995, 1, 1), date(2060, 1, 1)), st.sampled_from(list(MONTHS)))
def test_dates_in_every_form(day, language):
    month = MONTHS[language].split()[day.month - 1]
    numeric = [day.strftime(form) for form in ("%d/%m/%Y", "%d.%m.%Y", "%Y-%m-%d", "%Y/%m/%d")]
    for text in (
        *numeric,
        f"{day.day} {month} {day.year}",
        f"{day.day}. {month} {day.year}",
        f"{month} {day.day}, {day.year}",
    ):
        assert [found for _, found in dates_in(f"ETA-11/0189 of {text}.")] == [day]


def test_an_impossible_date_is_none():
    assert dates_in("31.02.2020, No 305/2011") == []


@given(factor, factor, factor, st.sampled_from(["cos", "sin"]), st.sampled_from(["·", " ", " × ", ""]), st.booleans())
def test_spacings_are_parsed_into_their_factors(base, slope, least, function, times, as_maximum):
    angled = f"({base:g} + {slope:g}{times}|{function} α|){times}d"
    text = f"max {{{angled}; {least:g}{times}d}}" if as_maximum else f"{angled} min. {least:g}{times}d"
    expected = {"base": base, "cos_factor": 0, "sin_factor": 0, "minimum": least} | {f"{function}_factor": slope}
    assert parse_spacing(text.replace(".5", ",5")) == Formula(**expected)


@pytest.mark.parametrize("text", ["min {5d; 80 mm}", "max(7d; 80 mm)", "(3 - 2 cos α) d", "__import__('os')", "5", ""])
def test_a_spacing_of_another_form_is_not_forced_into_this_one(text):
    assert parse_spacing(text) is None


@given(st.text() | st.text("0123456789.,-–≤≥ ()dα+^_{}$\\/mNMPa"))
def test_no_text_breaks_a_parser(text):
    for line in lines_of(text):
        quantity, spacing = parse_quantity(line), parse_spacing(line)
        assert quantity is None or quantity.numbers
        assert quantity is None or len(in_unit(quantity, None, (0, 9)) or quantity.numbers) == len(quantity.numbers)
        assert spacing is None or min(vars(spacing).values()) >= 0
        assert all(isinstance(day, date) for _, day in dates_in(line))


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850", "utf-16", "utf-8-sig"])
def test_western_text_is_decoded_however_it_was_saved(encoding):
    assert decode("Größe;Wände für 20°\r\n".encode(encoding)) == "Größe;Wände für 20°\n"


@pytest.mark.parametrize(
    "content", ["a\nСтена".encode("cp1251"), "a\n墙板墙".encode("gbk"), "ä ö\n".encode() + b"\xeb"]
)
def test_text_that_would_come_out_garbled_is_refused(content):
    with pytest.raises(CltbaseError, match=r"from line 2.*Save it as UTF-8"):
        decode(content)
