"""The targets that are lists, with a field for each part: the spans and the line loads."""

from collections.abc import Container

import cltbase
from cltbase.api.design import inputs
from cltbase.api.terms import show

from .address import Address
from .forms import Field
from .kinds import KINDS
from .requests import Reply, Request

_ACTION_LABELS = {"dead": "Permanent", "live": "Imposed"}


def _spans(address: Address) -> list[str]:
    """As they were typed."""
    text = address.get("spans") or address.get("span", "")
    if "+" in text:
        return text.split("+")
    try:
        return [show(span) for span in inputs.parse_spans(text)]
    except cltbase.CltbaseError:
        return [text]


def span_fields(address: Address, invalid: Container[str]) -> list[Field]:
    fields = []
    if "span" in address or "spans" not in address:
        fields.append(Field("number", "span", "Span, m", address.get("span", ""), step=0.1, invalid="span" in invalid))
    for index, text in enumerate(_spans(address) if "spans" in address else []):
        before = "+" if index else ""
        label = f"Span {index + 1}, m"
        fields.append(Field("number", "spans", label, text, step=0.1, invalid="spans" in invalid, before=before))
    return fields


def change_spans(request: Request) -> Reply:
    """Repeats the last span, or removes it."""
    spans = _spans(request.address)
    spans = [*spans, spans[-1]] if request.args["add"] else spans[:-1] or spans
    if len(spans) > inputs.MOST_SPANS:
        raise cltbase.CltbaseError(f"A panel may have {inputs.MOST_SPANS} spans at most. Check a part of it.")
    changes = {"span": "", "spans": "+".join(spans)} if len(spans) > 1 else {"span": spans[0], "spans": ""}
    return Reply(address=changes | {"element": request.address["element"]})


def _line_loads(address: Address) -> list[str]:
    return [text.strip() for text in address.get("line_load", "").split(";") if text.strip()]


def line_load_fields(address: Address, element: str, invalid: bool) -> list[list[Field]]:
    loads = []
    for index, text in enumerate(_line_loads(address)):
        action, _, rest = text.partition(":")
        load, _, position = rest.partition("@")
        actions = {
            name: _ACTION_LABELS.get(name, name.capitalize()) for name in (*inputs.line_load_actions(element), action)
        }
        loads.append(
            [
                Field("choice", "line_load", f"Line load {index + 1}", action, actions, before=";" if index else ""),
                Field("number", "line_load", "Load, kN/m", load, step=0.5, invalid=invalid, before=":"),
                Field("number", "line_load", "From the left end, m", position, step=0.1, invalid=invalid, before="@"),
            ]
        )
    return loads


def change_line_loads(request: Request) -> Reply:
    """Removes the load at `index`, or without one adds a load in the middle of the first span."""
    loads, element = _line_loads(request.address), request.address["element"]
    if "index" in request.args:
        loads = [load for index, load in enumerate(loads) if index != request.args["index"]]
    else:
        (span,) = inputs.parse_spans([_spans(request.address)[0] or KINDS[element].usual["span"]])
        loads.append(f"dead:2@{show(round(span / 2, 2))}")
    return Reply(address={"line_load": ";".join(loads), "element": element})
