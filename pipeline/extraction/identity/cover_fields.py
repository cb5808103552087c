"""A cover's labels, each paired with its value."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, pairwise

from ...document import Line
from ...notation.quantities import has_digit, unmarked
from ...vocabulary import members, says, term, words

# "Fablewood GmbH" in "Fablewood GmbH, Mill Lane 1"
_UP_TO_LEGAL_FORM = re.compile(rf".*?\b{words('cover.legal_form')}(?=[\s,]|$)")
# "^{1)}"
_FOOTNOTE_MARK = re.compile(r"\^\{\(?\d\)?\}")
# A line break that does not continue a phrase, as a line in lower case does.
_NEW_LINE = re.compile(r"\n(?![a-zäöü])")
# "12" in "Mill Lane 12"
_HOUSE_NUMBER = re.compile(r"\b\d+\b")
# "Obchodní název " and "nome commerciale / ", up to where a label in another language may begin
_HALF = re.compile(r"\s*[/|(–-]\s*|:?\s*\n\s*|:?\s+(?=[A-Z])")
# "2. " before a label
_LABEL_NUMBER = re.compile(r"^\d\. ")
_LONGEST_HALF = 90
_FEWEST_ROWS, _MOST_LABEL_LINES = 3, 4


@lru_cache(256)
def label_of(text: str) -> str | None:
    text = _LABEL_NUMBER.sub("", " ".join(text.split()))
    return next((name for name in members("cover.label") if term(f"cover.label.{name}").match(text)), None)


def known_halves(texts: list[str]) -> list[str]:
    """On a cover in two languages, each label without the half that stands before the known one."""
    halves = [_second_half(text) for text in texts]
    # One alone is more likely a name, such as "Fablewood Plant 2".
    if len({label_of(half) for half in halves if half}) < 2:
        return texts
    return [half if half and not label_of(text) else text for half, text in zip(halves, texts, strict=True)]


def _second_half(text: str) -> str | None:
    """The label that follows other words."""
    for gap in _HALF.finditer(text, 0, _LONGEST_HALF):
        before, after = text[: gap.start()], text[gap.end() :]
        if _HOUSE_NUMBER.search(before) or says(before, "cover.clt") or _UP_TO_LEGAL_FORM.match(before):
            break
        if label_of(after):
            return after
    return None


def _without_translated_column(lines: list[Line]) -> list[Line]:
    """Of three columns, the known labels and then the values. The values are those with more figures in them."""
    levels = [list(level) for _, level in groupby(lines, lambda line: round(_height(line)))]
    layouts = Counter(tuple(round(line.left) for line in level) for level in levels if len(level) == 3)
    starts = next((starts for starts, count in layouts.most_common(1) if count >= _FEWEST_ROWS), ())
    columns = [[line for line in lines if round(line.left) == start] for start in starts]
    known = max(columns, key=lambda column: sum(bool(label_of(line.text)) for line in column), default=[])
    others = [column for column in columns if column is not known]
    if sum(bool(label_of(line.text)) for line in known) < _FEWEST_ROWS:
        return lines
    figures = [sum(has_digit(line.text) for line in column) for column in others]
    values_in_the_middle = known is columns[0] and figures[0] > figures[1]
    translated = others[1] if values_in_the_middle else others[0]
    # A long label runs into the one beside it.
    translated = [line for line in translated if not _second_half(line.text)]
    kept = [replace(line, left=starts[0]) if line in known else line for line in lines if line not in translated]
    return sorted(kept, key=lambda line: (round(_height(line)), line.left))


def _single_labels(lines: list[Line]) -> list[Line]:
    """The lines with one label wherever two languages stand side by side, in one piece of text or in two."""
    single: list[Line] = []
    for _, level in groupby(lines, lambda line: round(_height(line))):
        first, *rest = level
        own, second = label_of(first.text), label_of(rest[0].text) if rest else None
        if second and (own == second or (not own and len(rest) > 1)):
            first = replace(rest.pop(0), left=first.left)
        elif rest and not own:
            first = replace(first, marked=_second_half(first.text) or first.marked)
        single += [first, *rest]
    halves = known_halves([line.text for line in single])
    return [replace(line, marked=half) for line, half in zip(single, halves, strict=True)]


def in_reading_order(lines: list[Line]) -> list[str]:
    """A cover's labels, each followed by the text beside or below it."""
    lines = _single_labels(_without_translated_column(lines))
    labels = [line for line in lines if label_of(line.text)]
    column = min((line.left for line in labels), default=0) + 40
    labels = [line for line in labels if line.left < column]
    labels = [b for a, b in zip([None, *labels], labels, strict=False) if not a or label_of(a.text) != label_of(b.text)]
    tops = [_top(label, lines, column) for label in labels] + [float("inf")]
    values = _paragraphs([line for line in lines if line.left >= column], 1.45)
    ordered = []
    for label, (top, bottom) in zip(labels, pairwise(tops), strict=True):
        band = [line for line in lines if top <= _height(line) < bottom]
        beside = _beside(label, [line for line in band if line.left >= column])
        # A label that is centred on its value stands lower than the value's first line.
        whole = next((value for value in values if beside[:1] and beside[0] in value), beside)
        if whole and not any(_height(whole[0]) - other.size < _height(other) < _height(label) for other in labels):
            beside = [line for line in whole if _height(line) < bottom] + [line for line in beside if line not in whole]
        value = "\n".join(line.text for line in beside) or _below([line for line in band if line.left < column])
        ordered += [label.text.partition(":")[0], value or "-"]
    return ordered


def _beside(label: Line, lines: list[Line]) -> list[Line]:
    return _paragraphs(lines, 3)[0] if lines and _height(lines[0]) - _height(label) < 3 * label.size else []


def _below(lines: list[Line]) -> str:
    """What follows a label in its own column: after its colon, or on the next line."""
    texts = [line.text for line in _paragraphs(lines, 3)[0]]
    # The label may stand there in two known languages.
    own = "\n".join(texts[1:] if texts[1:] and label_of(texts[1]) == label_of(texts[0]) else texts)
    return own.partition(":" if ":" in own else "\n")[2].strip()


def _top(label: Line, lines: list[Line], column: float) -> float:
    """On a bilingual cover, the label and its value start higher, in the other language."""
    own = next(found for found in _paragraphs([line for line in lines if line.left < column], 1.6) if label in found)
    level = any(line.left >= column and abs(_height(line) - _height(own[0])) < 1 for line in lines)
    above = own[: own.index(label)]
    first = own[0] if level and len(above) <= _MOST_LABEL_LINES and not any(label_of(x.text) for x in above) else label
    return _height(first) - 0.9 * label.size


def _height(line: Line) -> float:
    return line.baseline or 0


def _paragraphs(lines: list[Line], gap_em: float) -> list[list[Line]]:
    found: list[list[Line]] = []
    for line in lines:
        if not found or _height(line) - _height(found[-1][-1]) > gap_em * line.size:
            found.append([])
        found[-1].append(line)
    return found


def paired(texts: list[str]) -> dict[str, str]:
    """Pairs labels with values. A converter may give a whole column of labels before the first value."""
    fields: dict[str, str] = {}
    waiting: list[str] = []
    for text in texts:
        label = label_of(text)
        inline = text.partition(":")[2].strip()
        if label and label not in ("other", "validity") and inline:
            fields.setdefault(label, inline)
        elif label and (label == "other" or label not in waiting[-1:]):
            waiting.append(label)
        elif waiting and not label and text != "-":
            fields.setdefault(waiting.pop(0), text)
        elif not label:
            waiting = waiting[1:]
    return fields


def first_line(value: str | None) -> str | None:
    if not value:
        return None
    lines = _NEW_LINE.split(_FOOTNOTE_MARK.split(value)[0])
    return unmarked(lines[0]) or None


def company(value: str | None) -> str | None:
    name = first_line(value)
    form = _UP_TO_LEGAL_FORM.match(name or "")
    if form and " " in form[0]:
        return form[0]
    name = (name or "").split(", ")[0]
    # Without a legal form, a text with a number in it is more likely the address.
    return None if _HOUSE_NUMBER.search(name) else name or None
