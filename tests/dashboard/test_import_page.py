import cltbase
from tests.support.pages import labelled, markup, page, press, run, words
from tests.support.paths import KLH_2022


def uploaded(name, text):
    app = page("documents", document=KLH_2022, view="import")
    return run(labelled(app.file_uploader, "The maker's list").set_value((name, text.encode(), "text/csv")))


def stored():
    return cltbase.layups(products=["klh"]).filter(origin="imported")["layup"].to_list()


def test_the_layups_are_drawn_as_read_before_they_are_stored(data):
    app = uploaded("a.csv", "name,layers,grade\n<b>A,30+30-40-30+30,C24\nB,40-20-40,C24\nC,60-20-60,C24")
    assert [part[0] for part in markup(app).split('class="clt-layer ')[1:]] == list("LLTLL" + "LTL")
    assert all(text in words(app) for text in ("<b>A", "alternation assumed", "C “grade”: not used", "C: Board"))
    assert stored() == []
    run(labelled(app.button, "Import 2").click())
    assert sorted(stored()) == ["30+30-40-30+30", "40-20-40"]


def test_a_list_under_an_earlier_name_says_what_it_replaces_and_can_be_undone(data):
    run(labelled(uploaded("a.csv", "name,layers\nA,40-20-40").button, "Import 1").click())
    app = uploaded("a.csv", "name,layers\nB,30-30-30")
    assert "Of its 1 lay-ups, 1 go or change: A" in app.warning[0].value
    app = run(labelled(app.button, "Import 1").click())
    assert stored() == ["30-30-30"]
    press(app, "Restore")
    assert stored() == ["40-20-40"]
    press(app, "Remove the 1 lay-ups")
    assert stored() == []


def test_a_doubtful_column_is_named_on_the_page(data):
    app = uploaded("a.csv", "name,layers,k\nP,30-30-40-30-30,AABAA")
    assert "could hold the directions" in app.warning[0].value and not app.button[1:]
    run(labelled(app.multiselect, "Orientations").select("C"))
    run(labelled(app.button, "Import 1").click())
    assert stored() == ["30+30-40-30+30"]


def test_the_maker_is_chosen_where_a_file_has_several(data):
    app = uploaded("a.csv", "maker,name,layers\nOne,A,40-20-40\nTwo,B,30-30-30")
    assert "several makers" in app.info[0].value
    run(labelled(app.selectbox, "Maker").select("Two"))
    run(labelled(app.button, "Import 1").click())
    assert stored() == ["30-30-30"]
