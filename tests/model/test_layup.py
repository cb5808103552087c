import pytest
from hypothesis import given
from hypothesis import strategies as st

from cltbase import CltbaseError
from cltbase.model.layup import Layup, parse_layup, parse_orientations, same_words
from cltbase.model.limits import ShearFormula

runs = st.lists(st.lists(st.integers(100, 600).map(lambda n: n / 10), min_size=1, max_size=3), min_size=3, max_size=9)


@pytest.mark.parametrize(
    "text",
    ["40-20-40", "40/20/40", "40l-20w-40l", "40 20 40", " 40 – 20 – 40 mm", "40, 20, 40", "40 (20) 40", "40,0/20/40"],
)
def test_the_usual_spellings_mean_one_layup(text):
    assert parse_layup(text) == Layup((40, 20, 40), "LTL")


@pytest.mark.parametrize("text", ["40+40 20 40+40", "40 + 40-20-40 + 40", "40L-40L-20T-40L-40L"])
def test_parallel_layers_stay_layers_of_their_own(text):
    assert parse_layup(text) == Layup((40, 40, 20, 40, 40), "LLTLL")


@pytest.mark.parametrize("text", ["", "40", "40-20", "40+40+40", "0-20-40", "0.04-0.02-0.04", "40-nan-40", "40l-20-40"])
def test_nonsense_is_refused(text):
    with pytest.raises(CltbaseError):
        parse_layup(text)


@pytest.mark.parametrize("text", ["160 40-20-40-20-40", "160 mm: 40/20/40/20/40", "160 (40-20-40-20-40)"])
def test_a_total_in_front_is_no_layer(text):
    assert parse_layup(text) == Layup((40, 20, 40, 20, 40), "LTLTL")


@pytest.mark.parametrize(
    "text",
    [
        *("40/40-20-40/40", "40 40-20-40 40", "40,40-20-40,40", "150 40-20-40-20-40", "100 40 20 40"),
        *("40-20-40-100", "40-20-40 (100)", "4-30-20-20-30", "40-40-30-40-40-30-40-40"),
    ],
)
def test_what_could_be_another_panel_is_refused(text):
    with pytest.raises(CltbaseError):
        parse_layup(text)


def test_crossed_covers_are_written_out():
    assert str(parse_layup("30l-20t-20l-30t")) == "30l-20t-20l-30t"


def test_the_words_of_a_designation_may_stand_in_any_order_but_not_its_numbers():
    assert same_words("5s 140 TL", "140 5s tl") and not same_words("5s 140 TT", "140 5s TL")
    assert not same_words("L 100 C 200", "L 200 C 100")


@given(runs)
def test_a_layup_is_read_back_from_its_own_notation(groups):
    layup = Layup(
        tuple(t for run in groups for t in run), "".join("LT"[n % 2] * len(run) for n, run in enumerate(groups))
    )
    assert parse_layup(str(layup)) == layup


@given(st.text() | st.text("0123456789+-/,. lwt()"))
def test_any_text_is_a_sound_layup_or_a_clear_error(text):
    try:
        layup = parse_layup(text)
    except CltbaseError:
        return
    assert len(layup.layers_mm) == len(layup.orientations) >= 3 and layup.orientations[0] == "L"


def test_orientations_in_letters_or_degrees():
    assert [parse_orientations(text) for text in ("TLT", "0/90/0", "0°-90°-0°", "L-Q-L", "C24")] == [
        "TLT", "LTL", "LTL", "LTL", None,
    ]  # fmt: skip


def test_the_shear_formula_gives_the_tabulated_derix_values():
    formula = ShearFormula(3.5, 8, 2.5)
    assert formula.strength(parse_layup("40-30-40"), [160, 140, 160]) == pytest.approx(2.1, abs=0.05)
    assert formula.strength(parse_layup("30+30-20-30-20-30+30"), [140, 140, 120, 140, 120, 140, 140]) == pytest.approx(
        1.7, abs=0.05
    )
