"""Two hurried users do random things in two tabs. Screen, address, files and downloads must equal a simple model."""

import os
import random
import re
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

import cltbase
from cltbase.dashboard.ranking import FETCHED
from tests.support.server import settle

SEED = int(os.environ.get("CLTBASE_SEED", "1"))
# An action is a value typed, a press, Back or a reload. A step is one action, or a value typed and then saved.
ACTIONS, STEPS_BETWEEN_CHECKS = 200, 20
USUAL = {
    "floor": {"span": 4.5, "dead": 1.5, "live": 2},
    "roof": {"span": 5, "dead": 1, "snow": 1.2},
    "wall": {"height": 3, "dead": 30, "live": 15, "wind": 0.8},
}
# Each input's label, and the values that are typed into it.
INPUTS = {
    "span": ("Span, m", (3.5, 4, 4.25, 5.5)),
    "height": ("Height, m", (2.5, 2.75, 3.5)),
    "pitch": ("Pitch", (10, 22.5, 30)),
    "dead": ("Permanent load", (0.5, 1.25, 2.5)),
    "live": ("Imposed load", (1.5, 2.5, 3)),
    "snow": ("Snow, kN", (0.75, 1.5, 2)),
    "wind": ("Wind, kN", (0.5, 1.1)),
}
TYPED_FOR = {"floor": USUAL["floor"], "roof": [*USUAL["roof"], "pitch"], "wall": USUAL["wall"]}


@dataclass
class Element:
    number: int
    name: str
    kind: str
    inputs: dict
    area: float | None = None


@dataclass
class Address:
    page: str
    kind: str = "floor"
    inputs: dict = field(default_factory=dict)
    editing: int | None = None


class User:
    """One tab, and what it should hold. `stored` is the model of the project, which both users share."""

    numbers = count()

    def __init__(self, tab, csv_format, stored, rng):
        self.tab, self.csv_format, self.stored, self.rng = tab, csv_format, stored, rng
        self.history = [Address("Select", "floor", dict(USUAL["floor"]))]
        self.left_select, self.left_kinds, self.opened = self.history[0], {}, {}
        self.rows, self.last_added, self.actions = [], None, 0
        self.downloads, self.expected_downloads = [], []
        tab.on("download", lambda download: self.downloads.append(download))
        tab.goto("/?project=House&element=floor&span=4.5&dead=1.5&live=2")

    @property
    def now(self):
        return self.history[-1]

    def go(self, address):
        self.history.append(address)
        self.arrive()

    def arrive(self):
        if self.now.page == "Select":
            self.left_select = self.now
        self.rows = deepcopy(self.stored)

    def press(self, target):
        self.actions += 1
        press = target.dblclick if self.rng.random() < 0.3 else target.click
        press(delay=self.rng.randrange(60))

    def button(self, name):
        return self.tab.get_by_role("button", name=name)

    def type(self, box, value):
        self.actions += 1
        box.fill(f"{value:g}".replace(".", self.rng.choice(".,")))

    def find(self, number):
        return next((element for element in self.stored if element.number == number), None)

    def targets(self):
        return cltbase.Targets(self.now.kind, **self.now.inputs)

    def possible(self):
        always = [self.turn_page] * 3 + [self.back] * 2 * (len(self.history) > 1)
        if self.now.page == "Project":
            on_rows = [self.type_area] * 5 + [self.edit] * 6 + [self.remove] * (len(self.stored) - 1)
            return always + on_rows * any(self.find(row.number) for row in self.rows)
        saving = [self.save] * 8 * bool(self.find(self.now.editing)) + [self.add] * 3 * (len(self.stored) < 4)
        return always + [self.type_input] * 9 + [self.switch] * 3 + [self.download] + saving

    def type_input(self):
        name = self.rng.choice(list(TYPED_FOR[self.now.kind]))
        label, values = INPUTS[name]
        value = self.rng.choice([value for value in values if value != self.now.inputs.get(name)])
        self.type(box := self.tab.get_by_label(re.compile(f"^{label}")), value)
        self.go(Address("Select", self.now.kind, self.now.inputs | {name: value}, self.now.editing))
        # A field that is not left is typed into again in the same step of the history.
        self.rng.choice([lambda: box.press("Enter"), self.add_or_save, self.add_or_save, box.blur])()

    def add_or_save(self):
        if self.find(self.now.editing):
            self.save()
        elif len(self.stored) < 4:
            self.add()
        else:
            self.download()

    def switch(self):
        kind = self.rng.choice([kind for kind in USUAL if kind != self.now.kind])
        self.press(self.tab.get_by_role("radio", name=kind.capitalize()))
        self.left_kinds[self.now.kind] = self.now.inputs
        self.go(Address("Select", kind, self.left_kinds.get(kind, USUAL[kind])))

    def download(self):
        if self.expected_downloads[-1:] == [self.targets()]:
            # The same click again, while the first is under way, counts as a double click.
            settle(self.tab, 0)
        self.press(self.button("CSV"))
        self.expected_downloads.append(self.targets())

    def add(self):
        if self.last_added == self.targets():
            settle(self.tab, 0)
        self.press(self.button("Add to project"))
        self.last_added, wanted = self.targets(), self.now.kind.capitalize()
        names = (f"{wanted} {number}".removesuffix(" 1") for number in count(1))
        name = next(name for name in names if name not in [element.name for element in self.stored])
        self.stored.append(Element(next(self.numbers), name, self.now.kind, self.now.inputs))
        if self.now.editing is not None:
            settle(self.tab, 0)
            self.now.editing = None

    def save(self):
        self.press(self.button("Save as"))
        element, was = self.find(self.now.editing), self.opened[self.now.editing]
        mine = {name: self.now.inputs.get(name) for name in INPUTS if self.now.inputs.get(name) != was.get(name)}
        if any(element.inputs.get(name) not in (was.get(name), value) for name, value in mine.items()):
            expect(self.tab.get_by_role("alert").filter(has_text="changed elsewhere")).to_be_in_viewport()
            return
        element.inputs = {name: value for name, value in (element.inputs | mine).items() if value is not None}
        self.opened[element.number] = element.inputs
        if self.now.inputs != element.inputs:
            settle(self.tab, 0)
            self.now.inputs = element.inputs

    def turn_page(self):
        left = self.left_select
        address = Address("Project") if self.now.page == "Select" else Address("Select", left.kind, left.inputs)
        self.press(self.tab.get_by_role("link", name=address.page, exact=True))
        self.go(address)

    def back(self):
        self.actions += 1
        self.tab.go_back()
        self.history.pop()
        self.arrive()

    def reload(self):
        self.check_downloads()
        self.actions += 1
        self.tab.reload()
        self.arrive()
        expect(
            self.tab.get_by_role("heading", name="suit this" if self.now.page == "Select" else "House")
        ).to_be_visible()

    def row(self):
        """A row as this tab shows it, which may be from before the other tab's changes."""
        shown = self.rng.choice([row for row in self.rows if self.find(row.number)])
        return shown, self.tab.locator(".element").filter(has=self.tab.locator(f'[data-value="{shown.name}"]'))

    def redrawn(self, was_stale):
        if was_stale:
            settle(self.tab, 200)
        self.arrive()

    def type_area(self):
        (shown, row), was_stale = self.row(), self.rows != self.stored
        element = self.find(shown.number)
        area = self.rng.choice([area for area in (8, 12.5, 40, 120.25) if area not in (shown.area, element.area)])
        self.type(box := row.get_by_label("Area, m²"), area)
        box.press(self.rng.choice(["Enter", "Tab"]))
        if element.area == shown.area:
            element.area = area
        else:
            refusal = self.tab.get_by_role("alert").filter(has_text=f"the area is now {element.area:g}")
            refusal.get_by_role("button", name="Dismiss").click()
        self.redrawn(was_stale)

    def remove(self):
        (shown, row), was_stale = self.row(), self.rows != self.stored
        self.press(row.get_by_role("button", name="Remove"))
        if self.rng.random() < 0.3:
            self.press(
                self.tab.get_by_role("status")
                .filter(has_text=f"Removed “{shown.name}”")
                .get_by_role("button", name="Undo")
            )
        else:
            self.stored.remove(self.find(shown.number))
            self.tab.get_by_role("status").filter(has_text="Removed").get_by_role("button", name="Dismiss").click()
        self.redrawn(was_stale)

    def edit(self):
        shown, row = self.row()
        self.press(row.get_by_role("link", name="Edit"))
        self.opened[shown.number] = shown.inputs
        self.go(Address("Select", shown.kind, shown.inputs, shown.number))

    def check_downloads(self):
        while len(self.downloads) < len(self.expected_downloads):
            self.tab.wait_for_event("download")
        for download, targets in zip(self.downloads, self.expected_downloads, strict=True):
            expected = cltbase.table_file(cltbase.select(targets, top=FETCHED).layups, self.csv_format)
            assert Path(download.path()).read_bytes() == expected
            assert download.suggested_filename.startswith(targets.element)
        self.downloads, self.expected_downloads = [], []

    def check(self):
        settle(self.tab, 200)
        self.check_downloads()
        url = urlsplit(self.tab.url)
        assert url.path == {"Select": "/", "Project": "/project"}[self.now.page]
        if self.now.page == "Project":
            for label, values in (("Element", "name"), ("Area, m²", "area")):
                shown = [as_read(box.input_value()) for box in self.tab.get_by_role("textbox", name=label).all()]
                assert shown == [getattr(row, values) for row in self.rows]
            return
        given = dict(parse_qsl(url.query))
        assert given["element"] == self.now.kind
        assert {name: as_read(text) for name, text in given.items() if name in INPUTS} == self.now.inputs
        for name in TYPED_FOR[self.now.kind]:
            assert as_read(
                self.tab.get_by_label(re.compile(f"^{INPUTS[name][0]}")).input_value()
            ) == self.now.inputs.get(name)
        best = cltbase.select(self.targets()).layups.row(0, named=True)
        first = self.tab.locator(".maker button").first
        expect(first).to_have_attribute("data-pick", f"{best['product_id']} {best['layup']}")
        expect(first).to_contain_text(f"{best['utilisation'] * 100:.0f} %")


def as_read(text):
    return text if text[:1].isalpha() else float(text.replace(",", ".")) if text else None


def test_what_two_hurried_users_did_is_what_is_shown_stored_and_downloaded(open_tab):
    rng = random.Random(SEED)
    stored = [Element(-1, "Floor", "floor", USUAL["floor"])]
    floor = cltbase.Element("Floor", cltbase.Targets("floor", **USUAL["floor"]), "klh", "40-20-40-20-40")
    house = cltbase.save_project(cltbase.Project("House", (floor,)))
    # It is the last saved, and has an element of the same name.
    other = cltbase.save_project(cltbase.Project("Other", (floor,)))
    untouched = other.read_bytes()
    user, waiting = (
        User(open_tab("en-GB"), "excel-csv", stored, rng),
        User(open_tab("de-DE"), "excel-csv-semicolon", stored, rng),
    )
    for one in (user, waiting):
        one.tab.get_by_text("Sound, heat, size and more").click()

    for number in count(1):
        if rng.random() < 0.12:
            # The model needs to know whose change came first.
            settle(user.tab, 200 if user.now.page == "Project" else 0)
            user, waiting = waiting, user
        action = user.reload if number % 40 == 10 else rng.choice(user.possible())
        print(number, user.csv_format, action.__name__, user.now)
        action()
        if number % STEPS_BETWEEN_CHECKS == 0:
            user.check()
            waiting.check()
            saved = [(e.name, e.targets, e.area) for e in cltbase.open_project(house).elements]
            assert saved == [(e.name, cltbase.Targets(e.kind, **e.inputs), e.area) for e in stored]
            assert other.read_bytes() == untouched
            if user.actions + waiting.actions >= ACTIONS:
                break
