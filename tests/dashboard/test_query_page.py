"""Questions without SQL, and the SQL beside them."""

import pytest

import cltbase
from cltbase.api.queries.questions import SUBJECTS, Condition, Question, answer, left_out
from tests.support.pages import change, fields, page, press

SQL = "One SELECT, in DuckDB's SQL"


def field(subject, name):
    return next(one for one in SUBJECTS[subject].fields if one.name == name)


def test_conditions_and_a_sort_give_the_rows_and_their_sql_which_can_be_edited():
    asked = {"layups.thickness_mm.most": "120 mm", "layups.where": "f_v_k", "layups.f_v_k.least": "3,2"}
    app = page("query", **asked, **{"layups.sort": "f_v_k", "layups.descending": "yes"})
    rows, query = app.dataframe[0].value, fields(app)[SQL]
    expected = cltbase.layups(max_thickness=120, min_shear=3.2)["f_v_k"].sort(descending=True)
    assert list(rows["In-plane shear strength, N/mm²"]) == expected.to_list()
    assert rows["Layers in mm"][0] == "20-30-20-30-20" and rows["Source"][0].startswith("ETA-18/0621@2018-07-10, Table")
    assert "No row is held of KLH" in app.caption[0].value
    assert len(change(app, sql=f"{query} LIMIT 2").dataframe[0].value) == 2
    assert len(press(app, "← Back to the choices").dataframe[0].value) == len(rows)
    assert "Thickness at most" in change(app, **{"layups.thickness_mm.most": "thin"}).error[0].value


def test_latest_issues_are_the_default_and_a_row_names_its_issue_otherwise():
    conditions = (Condition(field("properties", "property"), one_of=("lambda",)),)
    latest, every = (answer(Question(SUBJECTS["properties"], conditions, all_issues=flag)) for flag in (False, True))
    assert latest["Value or lower end"].to_list() == [0.12] * 4 and "Issue" not in latest.columns
    assert every.filter(Issue="ETA-06/0138 of 2012-09-10")["Value or lower end"].item() == 0.13
    assert set(every["Property"]) == {"Thermal conductivity"}


def test_a_rate_for_any_element_holds_for_a_wall():
    rows = answer(Question(SUBJECTS["charring"], (Condition(field("charring", "element"), one_of=("wall",)),)))
    assert set(rows["Element"]) == {"wall", "any"}


def test_spacings_are_worked_out_along_and_across_the_grain_and_name_their_gaps():
    chosen = {"fastener": "nail", "distance": "a3t"}
    conditions = tuple(Condition(field("spacings", name), one_of=(key,)) for name, key in chosen.items())
    question = Question(SUBJECTS["spacings"], conditions)
    # Hoisko's Table 4 and Leno's Table A.5.1: (7 + 3 cos α)·d
    assert answer(question).select("^Force.*$").rows() == [(10, 7)] * 2
    assert "pages missing, of Derix" in " ".join(left_out(question))


@pytest.mark.parametrize("subject", SUBJECTS.values(), ids=SUBJECTS)
def test_every_field_takes_a_condition_and_a_users_text_stays_text(subject):
    def anything(one):
        if one.unit is None and not one.choices:
            return Condition(one, contains="x') OR 1=1 --%")
        return Condition(one, one_of=tuple(one.choices)) if one.choices else Condition(one, least=0, most=1e6)

    conditions = tuple(map(anything, subject.fields))
    rows = answer(Question(subject, conditions, subject.fields[-1]))
    assert rows.is_empty() == any(one.contains for one in conditions) and not any("_" in name for name in rows.columns)


@pytest.mark.parametrize(
    ("query", "advice"),
    [
        ("SELECT shear_strength FROM layups", "mean f_v_k"),
        ("SELECT l.thicknes FROM layups l", "mean thickness_mm"),
        ("SELECT maker FROM latest_documents", "mean manufacturer"),
        ("SELECT impact_sound FROM sound_examples", "mean l_n_w"),
        ("SELECT rw FROM sound_examples", "mean r_w "),
        ("SELECT trade_name FROM layups", "in the table documents"),
        ("SELECT rolling_shear_strength FROM properties", "WHERE property = 'f_r_k'"),
        ("SELECT xyzzy FROM layups", '"xyzzy" not found'),
    ],
)
def test_an_error_names_the_likely_column_by_its_meaning(query, advice):
    with pytest.raises(cltbase.CltbaseError, match=advice):
        cltbase.sql(query)
