"""The cover: which document this is, and whether it is a CLT assessment at all."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

from ..document import Document, Line, Paragraph, filled, run_together
from ..notation.dates import dates_in
from ..notation.quantities import unmarked

# "ETA-11/0189", "ETA 18/0621", "UKTA-0836-22/0028"; ETE and ATE in the Romance languages
_NUMBER = re.compile(r"\b(?:(?:ETA|ETE|ATE)[-–— ]*|UKTA[-–— ]*(\d{4})[-–— ]+)(\d\d) ?[/-] ?(\d{4})\b")
_BASIS = re.compile(r"\b(\d\d)-? ?(\d{4}) ?[-–] ?(\d\d) ?[-–] ?(\d{4})\b")
_CLT_BASIS = "130005"
_CLT = re.compile(
    r"(?i)solid wood slab|cross[- ]?laminated|\bCLT\b|brettsperrholz|massive\w* plattenförmige|massivholzplatte"
)
_FOR_USE_IN = re.compile(r"(?i)screw|fastener|connector|bracket|adhesive|nail|anchor|schraube|verbind|klebstoff")
_ASSESSMENT = re.compile(r"(?i)techni\w+ (assessment|approval|bewertung|zulassung)")
_DECLARATION = re.compile(
    r"(?i)declaration of performance|leistungserklärung|dichiarazione di prestazione|déclaration des performances"
)
_OTHER_KIND = re.compile(rf"{_DECLARATION.pattern}|certificate of (constancy|conformity)|data ?sheet|datenblatt")
_REPLACES = re.compile(r"(?i)replaces|supersedes|ersetzt|remplace|sostituisce|sustituye")
_END = re.compile(r"(?i)(II\W*)?(specific part|besonderer teil|table of contents|inhaltsverzeichnis|1\.? +techni)")
_LEGAL_FORM = re.compile(
    r".*?\b(GmbH(?: ?[&+] ?Co\.?(?: ?KG)?)?|Ges\.?m\.?b\.?H\.?|AG|KG|Oyj?|OÜ|AB|A/S|AS|SIA|UAB|Ltd\.?|LTD|Limited|plc"
    r"|S\.?[Pp]\.?A\.?|S\.?r\.?l\.?|S\.?A\.?[SU]?\.?|S\.?L\.?U?\.?|B\.?V\.?|s\.r\.o\.|d\.o\.o\.|Inc\.?)(?=[\s,]|$)"
)
# How each label of a cover begins. Those that the extraction has no use for still mark where a value ends.
_LABELS = {
    "body": r"(technical assessment|issuing|assessment) body|technische bewertungsstelle",
    "trade_name": r"trade ?name|product name|handels(name|bezeichnung)",
    "family": r"product family|generic type|produktfamilie|zulassungsgegenstand",
    "plant": r"manufacturing (plant|site)|(production )?plants?\b|herstell(ungs)?(werk|betrieb)",
    "manufacturer": r"manufacturer\b|holder of|(approval|assessment|ETA) holder|hersteller(in)?\b|zulassungsinhaber",
    "validity": r"validity|valid from|geltungsdauer|(bis zum|bis|to):?$",
    "other": (
        r"th(is|e) (european|uk|eta|ukta|version|assessment|approval)|diese (europäische|fassung"
        r"|version|eta|bewertung)"
    ),
}
# Short words that are frequent in one language and rare in the others.
_LANGUAGES = {
    "English": "the and of with shall", "German": "der die und mit für", "French": "les des est pour une",
    "Italian": "della che sono gli il", "Spanish": "los las por y el", "Portuguese": "os não são uma ao",
    "Dutch": "het een van zijn voor", "Swedish": "och att för är av", "Danish or Norwegian": "og til af er på",
    "Finnish": "ja ovat tai että mukaan", "Polish": "się oraz jest w z", "Czech": "pro jsou nebo podle ve",
}  # fmt: skip


@dataclass(frozen=True)
class Cover:
    """`refusal` says what the document is instead, if it is not a CLT assessment that can be read."""

    number: str | None = None
    issued: date | None = None
    valid_until: date | None = None
    kind: str | None = None
    body: str | None = None
    trade_name: str | None = None
    manufacturer: str | None = None
    basis: str | None = None
    replaces: str | None = None
    pages: int | None = None
    refusal: str | None = None


def read_cover(document: Document) -> Cover:
    pieces = [line.text for line in document.cover] if document.page_count else _opening_texts(document)
    text = run_together(pieces)
    first, other = _NUMBER.search(text), _OTHER_KIND.search(text)
    if other and (not first or other.start() < first.start()):
        name = "declaration of performance" if _DECLARATION.match(other[0]) else "certificate or data sheet"
        cited = (
            f"It cites {_number(first)}: give that document instead." if first else "Give the product's ETA or UKTA."
        )
        return Cover(refusal=f"not a CLT assessment, but a {name}. {cited}")
    if not first:
        return Cover(refusal=_no_number(document))

    fields = _fields(_in_reading_order(document.cover) if document.page_count else pieces)
    issued, valid_until, replaces = _dates(text, first)
    pages = re.search(r"(?i)\b(\d{1,3}) (pages|seiten)\b", text)
    title = _ASSESSMENT.search(text)
    named = re.search(r"(?i)europ\w+ techni\w+ (\w+)", text)
    approval = named and named[1].lower() in ("approval", "zulassung")
    kind = "European technical approval" if approval else "European Technical Assessment"
    trade_name, basis = _first_line(fields.get("trade_name")), _basis(text, document, kind)
    return Cover(
        number=_number(first),
        issued=issued,
        valid_until=valid_until,
        kind="UK Technical Assessment" if first[1] else kind,
        body=run_together(fields.get("body", "").split("\n")) or _body(text, document),
        trade_name=trade_name,
        manufacturer=_company(fields.get("manufacturer")),
        basis=basis,
        replaces=None if replaces == f"{_number(first)}@{issued}" else replaces,
        pages=int(pages[1]) if pages else None,
        refusal=_refusal(document, _number(first), issued, basis, fields, bool(title)),
    )


def _no_number(document: Document) -> str:
    if document.pages_without_text[:1] == [1] and 1 not in document.ocr_pages:
        return "a scan with no text on its cover. To read it, install the ocr extra, or give a PDF that has text."
    return "not a CLT assessment: its cover has no ETA or UKTA number. Give the product's ETA or UKTA."


def _refusal(
    document: Document, number: str, issued: date | None, basis: str | None, fields: dict[str, str], titled: bool
) -> str | None:
    language = _language(document)
    if language not in (None, "English", "German"):
        name = f"{number} of {issued}" if issued else number
        return f"{name} is in {language}, and only English and German are read. Ask the maker for the English version."
    if not titled or not (fields or basis):
        return f"not a CLT assessment: it mentions {number}, but has no assessment's cover. Give that document instead."
    subject = f"{fields.get('family', '')} {fields.get('trade_name', '')}"
    by_basis = basis is not None and not basis.startswith("CUAP")
    if not (_CLT_BASIS in (basis or "") if by_basis else _CLT.search(subject) and not _FOR_USE_IN.search(subject)):
        what = run_together((fields.get("family") or fields.get("trade_name") or "another product").split("\n"))
        return f"not a CLT assessment, but {number} for “{what[:110].rstrip('.')}”. Only CLT (EAD 130005) is read."
    return (
        None if issued else f"the cover of {number} has no date of issue that can be read. Check that it is complete."
    )


def _language(document: Document) -> str | None:
    text = " ".join([*(line.text for line in document.cover), *(p.text for p in document.paragraphs[:300])])
    words = Counter(re.findall(r"[^\W\d]+", text.lower()))
    count, language = max((sum(words[word] for word in common.split()), name) for name, common in _LANGUAGES.items())
    return language if count > 3 else None


def _opening_texts(document: Document) -> list[str]:
    texts: list[str] = []
    for block in document.blocks[:90]:
        if isinstance(block, Paragraph):
            texts.append(block.text)
        else:
            texts += ["\n".join(line.text for line in cell.lines) for row in block.rows for cell in filled(row)]
    return list(takewhile(lambda text: not _END.match(text), texts))


def _label(text: str) -> str | None:
    return next((name for name, start in _LABELS.items() if re.match(start, " ".join(text.split()), re.I)), None)


def _in_reading_order(lines: list[Line]) -> list[str]:
    """A cover's labels, each followed by the text beside or below it."""
    labels = [line for line in lines if _label(line.text)]
    column = min((line.left for line in labels), default=0) + 40
    labels = [line for line in labels if line.left < column]
    labels = [b for a, b in zip([None, *labels], labels, strict=False) if not a or _label(a.text) != _label(b.text)]
    tops = [_top(label, lines, column) for label in labels] + [float("inf")]
    values = _paragraphs([line for line in lines if line.left >= column], 1.45)
    ordered = []
    for index, label in enumerate(labels):
        band = [line for line in lines if tops[index] <= _height(line) < tops[index + 1]]
        beside = [line for line in band if line.left >= column]
        beside = _paragraphs(beside, 3)[0] if beside and _height(beside[0]) - _height(label) < 3 * label.size else []
        # A label that is centred on its value stands lower than the value's first line.
        whole = next((value for value in values if beside[:1] and beside[0] in value), beside)
        if whole and not any(_height(whole[0]) - other.size < _height(other) < _height(label) for other in labels):
            beside = whole + [line for line in beside if line not in whole]
        own = "\n".join(line.text for line in _paragraphs([line for line in band if line.left < column], 3)[0])
        below = own.partition(":")[2] if ":" in own else own.partition("\n")[2]
        ordered += [label.text.partition(":")[0], "\n".join(line.text for line in beside) or below.strip() or "-"]
    return ordered


def _top(label: Line, lines: list[Line], column: float) -> float:
    """On a bilingual cover, the label and its value start a line higher, in the other language."""
    own = next(found for found in _paragraphs([line for line in lines if line.left < column], 1.6) if label in found)
    level = any(line.left >= column and abs(_height(line) - _height(own[0])) < 1 for line in lines)
    first = own[0] if own[1:2] == [label] and level and not _label(own[0].text) else label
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


def _fields(texts: list[str]) -> dict[str, str]:
    """Pairs labels with values. A converter may give a whole column of labels before the first value."""
    fields: dict[str, str] = {}
    waiting: list[str] = []
    for text in texts:
        label = _label(text)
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


def _first_line(value: str | None) -> str | None:
    if not value:
        return None
    lines = re.split(r"\n(?![a-zäöü])", re.split(r"\^\{\(?\d\)?\}", value)[0])
    return unmarked(lines[0]) or None


def _company(value: str | None) -> str | None:
    name = _first_line(value)
    form = _LEGAL_FORM.match(name or "")
    if form and " " in form[0]:
        return form[0]
    name = (name or "").split(", ")[0]
    # Without a legal form, a text with a number in it is more likely the address.
    return None if re.search(r"\b\d+\b", name) else name or None


def _body(text: str, document: Document) -> str | None:
    """An old approval names its body in the legal bases, not on the cover."""
    opening = " ".join([text, *(paragraph.text for paragraph in document.paragraphs[:200])])
    match = re.search(r"approval is issued by (?:the )?(.{5,70}?) in accordance", opening)
    return match[1] if match else None


def _number(match: re.Match[str]) -> str:
    return f"UKTA-{match[1]}-{match[2]}/{match[3]}" if match[1] else f"ETA-{match[2]}/{match[3]}"


def _basis(text: str, document: Document, kind: str) -> str | None:
    if match := _BASIS.search(text):
        return f"{'UKAD' if 'UKAD' in text else 'EAD'} {match[1]}{match[2]}-{match[3]}-{match[4]}"
    everything = " ".join(table.text for table in document.tables) if "approval" in kind else ""
    old = re.search(r"CUAP \d\d\.\d\d/\d\d", everything)
    return old[0] if old else None


def _dates(text: str, first: re.Match[str]) -> tuple[date | None, date | None, str | None]:
    """Date of issue, end of validity and the issue replaced. The replaced issue's dates follow its own number."""
    word = _REPLACES.search(text)
    # On a two-column cover, the value may begin a line above the label's last word.
    later = [match for match in _NUMBER.finditer(text, first.end()) if word and match.start() > word.start() - 130]
    later.sort(key=lambda match: abs(match.start() - (word.start() if word else 0)) > 130)
    same = re.compile(r"(?i)same number|gleiche[nr] nummer").search(text, word.end(), word.end() + 60) if word else None
    old = same or (later[0] if later else None)
    dates = dates_in(text)
    old_dates = [day for at, day in dates if old and old.end() <= at < old.end() + 70]
    own = [
        (at, day) for at, day in dates if not (old and old.end() <= at < old.end() + 220 and _follows(text, old, at))
    ]
    number = _number(first if same else old) if old else None
    replaces = f"{number}@{old_dates[0]}" if old_dates else number

    validity = re.search(r"(?i)validity|valid from|geltungsdauer", text[: old.start() if old else None])
    if validity and len(period := [day for at, day in own if at > validity.start()]) > 1 and period[0] < period[1]:
        return period[0], period[1], replaces
    beside = [day for at, day in own if first.end() <= at < first.end() + 60]
    dated = re.search(r"(?i)date of issue|issue date|issued on|ausstellungsdatum|ausgestellt am", text)
    labelled = [day for at, day in own if dated and dated.end() <= at < dated.end() + 30]
    return next(iter(beside + labelled), None), None, replaces


def _follows(text: str, old: re.Match[str], position: int) -> bool:
    return not re.search(r"(?i)date of issue|issue date|ausstellungsdatum", text[old.end() : position])
