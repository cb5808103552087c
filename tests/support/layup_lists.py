"""Random lay-ups, written as lists in the layouts, encodings and separators that users keep them in."""

import csv
import io
import random
from dataclasses import dataclass

import xlsxwriter

MEANINGS = ("name", "layers", "layer", "turn", "total", "count")
WORDS = [
    ("Designation", "Layers", "Layer", "Orientation", "Thickness (mm)", "No. of layers"),
    ("Bezeichnung", "Aufbau", "Lage", "Richtung", "Gesamtstärke", "Lagen"),
    ("name", "layup", "t", "o", "t", "n"),
    # No vocabulary has these.
    ("Nimi", "Rakenne", "Kerros", "Suunta", "Paksuus", "Kpl"),
]
SIGNS = [("0", "90"), ("0°", "90°"), ("L", "T"), ("l", "w"), ("L", "Q"), ("L", "C"), ("längs", "quer"), ("x", "y")]
# Codes of a list's own, which no reader can know.
CODES = [("1", "2"), ("A", "B"), ("1", "0")]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1252"]


@dataclass(frozen=True)
class Panel:
    name: str
    layers: tuple
    turns: str

    @property
    def runs(self):
        found = []
        for index, thickness in enumerate(self.layers):
            if index and self.turns[index] == self.turns[index - 1]:
                found[-1].append(thickness)
            else:
                found.append([thickness])
        return found


def random_panel(rng, number, alternating):
    boards = rng.choice([(20, 30, 40), (19, 33.5, 42), (23.3, 34.45)])
    runs = [
        [rng.choice(boards) for _ in range(1 if alternating else rng.choice([1, 1, 2]))]
        for _ in range(rng.choice([3, 5, 7]))
    ]
    if rng.random() < 0.8:
        runs[len(runs) // 2 + 1 :] = [run[::-1] for run in runs[: len(runs) // 2][::-1]]
    turns = "".join("LT"[index % 2] * len(run) for index, run in enumerate(runs))
    return Panel(f"Süd {number}", tuple(t for run in runs for t in run), turns)


class Writer:
    """Each layout gives the heading's lines and a row for each panel, for the columns of the layers alone."""

    def __init__(self, rng, decimal):
        self.rng, self.decimal = rng, decimal
        self.words = dict(zip(MEANINGS, rng.choice(WORDS), strict=True))
        self.signs = dict(zip("LT", rng.choice(SIGNS + CODES), strict=True))
        self.letters = dict(zip("LT", rng.choice(SIGNS[2:6]), strict=True))
        self.gap = rng.choice(["", "", "-", "0"])

    def number(self, value):
        return f"{round(value, 6):g}".replace(".", self.decimal)

    def padded(self, cells, width):
        return [*cells, *[self.gap] * (width - len(cells))]

    def numbered(self, word, width):
        form = self.rng.choice(["{0} {1}", "{0}{1}", "{0}_{1}", "{0}", "span", "two lines"])
        if form == "span":
            return [[word, *[""] * (width - 1)]]
        if form == "two lines":
            return [[word, *[""] * (width - 1)], [str(n + 1) for n in range(width)]]
        return [[form.format(word, n + 1) for n in range(width)]]

    def thicknesses_in_one_cell(self, panels):
        sign = self.rng.choice(["-", "/", " ", " - ", "–", "|"])
        return [[self.words["layers"]]], [[sign.join(map(self.number, p.layers))] for p in panels]

    def thicknesses_in_columns(self, panels):
        width, scale = max(len(p.layers) for p in panels), self.rng.choice([1, 1, 1, 0.001])
        rows = [self.padded([self.number(t * scale) for t in p.layers], width) for p in panels]
        return self.numbered(self.words["layer"], width), rows

    def plus_signs(self, panels):
        return [[self.words["layers"]]], [["-".join("+".join(map(self.number, run)) for run in p.runs)] for p in panels]

    def lettered(self, panels):
        rows = [
            ["-".join(self.number(t) + self.letters[turn] for t, turn in zip(p.layers, p.turns, strict=True))]
            for p in panels
        ]
        return [[self.words["layers"]]], rows

    def pattern_beside(self, panels):
        sign = self.rng.choice(["/", "-", " ", *[""] * (len(self.signs["T"]) == 1)])
        patterns = [[sign.join(self.signs[turn] for turn in p.turns)] for p in panels]
        layers = self.rng.choice([self.thicknesses_in_one_cell, self.thicknesses_in_columns])(panels)
        return side_by_side([layers, ([[self.words["turn"]]], patterns)])

    def angles_beside(self, panels):
        width = max(len(p.layers) for p in panels)
        angles = [self.padded([self.signs[turn] for turn in p.turns], width) for p in panels]
        return side_by_side([self.thicknesses_in_columns(panels), (self.numbered(self.words["turn"], width), angles)])

    def interleaved(self, panels):
        width = max(len(p.layers) for p in panels)
        heading = [f"{self.words[word]}{n + 1}" for n in range(width) for word in ("layer", "turn")]
        rows = [
            [cell for t, turn in zip(p.layers, p.turns, strict=True) for cell in (self.number(t), self.signs[turn])]
            for p in panels
        ]
        return [heading], [self.padded(row, 2 * width) for row in rows]

    def directions_in_heading(self, panels):
        width, signs = max(len(p.runs) for p in panels), dict(zip("LT", self.rng.choice(SIGNS), strict=True))
        marks = [signs["LT"[n % 2]] for n in range(width)]
        one_line = [[f"{self.words['layer']} {n + 1} ({mark})" for n, mark in enumerate(marks)]]
        heading = self.rng.choice([one_line, [[self.words["layers"], *[""] * (width - 1)], marks]])
        return heading, [self.padded(["+".join(map(self.number, run)) for run in p.runs], width) for p in panels]

    def others(self, panels):
        """Columns that may stand around the layers."""
        columns = [
            (self.words["total"], [self.number(sum(p.layers)) for p in panels]),
            (self.words["count"], [str(len(p.layers)) for p in panels]),
            (self.rng.choice(["Weight (kg/m²)", "Paino"]), [self.number(round(sum(p.layers) * 0.47)) for p in panels]),
            (self.rng.choice(["Grade", "Laatu"]), ["C24"] * len(panels)),
        ]
        return [([[heading]], [[cell] for cell in cells]) for heading, cells in columns if self.rng.random() < 0.4]


def side_by_side(parts):
    depth = max(len(heading) for heading, _ in parts)
    headings = [heading + [[""] * len(heading[0])] * (depth - len(heading)) for heading, _ in parts]

    def joined(blocks):
        return [[cell for part in line for cell in part] for line in zip(*blocks, strict=True)]

    return joined(headings), joined([rows for _, rows in parts])


WITHOUT_DIRECTIONS = [Writer.thicknesses_in_one_cell, Writer.thicknesses_in_columns]
WITH_DIRECTIONS = [
    Writer.plus_signs,
    Writer.lettered,
    Writer.pattern_beside,
    Writer.angles_beside,
    Writer.interleaved,
    Writer.directions_in_heading,
]


def workbook(*sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_numbers": True, "in_memory": True}) as book:
        for lines in sheets:
            sheet = book.add_worksheet()
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
    return file.getvalue()


def random_list(seed):
    """The file's content, and its panels by the line that each stands in."""
    rng = random.Random(seed)
    separator = rng.choice([",", ";", "\t", "xlsx"])
    writer = Writer(rng, "," if separator != "xlsx" and rng.random() < 0.4 else ".")
    layout = rng.choice(WITHOUT_DIRECTIONS + WITH_DIRECTIONS)
    panels = [random_panel(rng, n + 1, layout in WITHOUT_DIRECTIONS) for n in range(rng.choice([1, 2, 5, 12]))]
    parts = [layout(writer, panels), *writer.others(panels)]
    rng.shuffle(parts)
    heading, rows = side_by_side([([[writer.words["name"]]], [[p.name] for p in panels]), *parts])
    if layout is not Writer.directions_in_heading and rng.random() < 0.1:
        heading = []
    lines = [*rng.choice([[], [], [["Standard panels, 2024"]], [["Plattenübersicht"], []]]), *heading, *rows]
    by_line = dict(enumerate(panels, len(lines) - len(rows) + 1))
    if separator == "xlsx":
        return workbook(lines), by_line
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=rng.choice(["\n", "\r\n"])).writerows(lines)
    return text.getvalue().encode(rng.choice(ENCODINGS)), by_line
