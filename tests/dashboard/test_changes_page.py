from tests.support.pages import fields, markup, page, run, words
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, PROJECT


def test_changes_puts_the_unfavourable_first_and_shows_the_impact(examples):
    app = page("changes")
    assert tuple(fields(app).values()) == (FABLEWOOD_2023, FABLEWOOD_2025)
    assert words(app).index("unfavourable") < words(app).index(" favourable")
    app = run(app.file_uploader[0].set_value(("project.toml", PROJECT.read_bytes(), "text/plain")))
    assert "no longer passes" in app.error[0].value and "First floor" in words(app)


def test_changes_shows_the_words_that_differ_in_each_clause(examples):
    app = page("changes")
    assert [tab.label for tab in app.tabs] == ["Facts (7)", "Clauses (5)"]
    assert "<del>12 000 MPa</del>" in markup(app) and "<ins>11 000 MPa</ins>" in markup(app)


def test_clauses_sets_the_makers_side_by_side_each_with_its_place(examples):
    app = page("clauses", topic="bearing")
    assert "3.6 Compression perpendicular to the grain lines 697–714" in words(app)
    assert "A.4.1.3.2 Tension and compression" in words(app) and "Structural fire" not in words(app)
    app = page("clauses", search="12207", documents=FABLEWOOD_2025)
    assert "Class 4 according to EN 12207" in words(app) and "source_page&#34;: 2" in markup(app)
