from tests.support.pages import page, run, words
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, PROJECT


def test_changes_puts_the_unfavourable_first_and_shows_the_impact(examples):
    app = page("changes")
    assert (app.selectbox("input_old").value, app.selectbox("input_new").value) == (FABLEWOOD_2023, FABLEWOOD_2025)
    assert words(app).index("unfavourable") < words(app).index(" favourable")
    app = run(app.file_uploader[0].set_value(("project.toml", PROJECT.read_bytes(), "text/plain")))
    assert "no longer does" in app.error[0].value and "First floor" in words(app)
