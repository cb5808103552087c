"""Messages advise commands and flags. On the dashboard, they name the place that does the same."""

import re

_PLACES = {
    r"(?i:run) `cltbase reread`": "click “Read the stored files again” on the Documents page",
    r"`cltbase reread`": "“Read the stored files again” on the Documents page",
    r"`cltbase findings[^`]*`": "Findings on the Documents page",
    r"`cltbase show`": "Facts on the Documents page",
    r"`cltbase entries[^`]*`": "Entered on the Documents page",
    r"Take the new value with --new": "Choose “Take the new value”",
    r"`cltbase correct`": "Correct on the Documents page",
    r"`cltbase (?:ingest|import)[^`]*`": "the Documents page",
    r"`cltbase diff[^`]*`": "the Changes page",
    r"`cltbase projects`": "the Project page",
    r"with --replace --product (\S+\w)": r"with “Replace” ticked and \1 as its product",
    r"with --replace": "with “Replace” ticked",
    r"(?:Say which is not|Add one, or say which does), as in --column \S+\w": "Put its headings right",
    r"with --(product|maker)\b": r"in the list of \1s",
}
_PATTERNS = [(re.compile(pattern), place) for pattern, place in _PLACES.items()]


def for_dashboard(text: str) -> str:
    if "`cltbase " in text or " --" in text:
        for pattern, place in _PATTERNS:
            text = pattern.sub(place, text)
    return text
