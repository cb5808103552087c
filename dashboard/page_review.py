"""The review of a document: its page beside one open value, which the user confirms or sets aside."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import streamlit as st

import cltbase
from cltbase.api.review import open_values as reviewing
from cltbase.api.review.open_values import Draft, Review, Stop, is_open
from cltbase.api.review.terms import Fact, PrintedValue, fact_label, held_fact, place, unit_of, value_of

from . import address, forms
from .draft_forms import FORMS
from .marked_page import STATES, sheet_names, sheet_of, show_sheet, state_of
from .saving import change, saved
from .widgets import plain, view, writable

_CONFIRMED, _NOT_NEEDED = "confirmed on the page", "not needed"


class _Decision(NamedTuple):
    """`store` returns the ids of the corrections that it makes."""

    notice: str
    values: Sequence[PrintedValue]
    store: Callable[[], list[int]]


def review_view(document: str) -> None:
    review = reviewing.review(document)
    if not review.file.content:
        st.info(
            "The file itself is not stored here, since assessments may not be reproduced. To review it on the page, "
            "upload your own copy with “Replace” ticked. Corrections and entered facts are kept."
        )
    elif not review.facts.clauses:
        st.info("Its coverage is unknown until it is read again. Corrections and accepted findings are kept.")
        if writable() and st.button("Read it again", type="primary"):
            change(partial(read_again, document), "It was read again.")
    else:
        _workspace(review)


def read_again(*documents: str) -> None:
    with st.spinner("Reading…"):
        st.session_state["ingested"] = cltbase.reread(*documents)


def _go_to(position: object) -> None:
    address.put("value", position)
    address.put("sheet", None)


def _workspace(review: Review) -> None:
    likely = review.likely
    names = sheet_names(review)
    _lacking(review)
    page, panel = st.container(key="workspace").columns([3, 2], gap="medium")
    with panel:
        steps = {"likely": f"Likely facts ({len(likely)})", "all": f"All open ({len(review.stops)})"}
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            chosen = forms.segments("step", "Step through", steps, labelled=False)
            queue = likely if chosen == "likely" else review.stops
            stop = _current(review, queue)
            _steps(queue, stop)
        with st.container():
            if stop:
                _decide(review, stop, queue)
            elif review.stops:
                st.success("No likely fact is open. The other open values are under “All open”.")
            else:
                st.success("Every value is read or set aside.")
        _undo(review)
    with page:
        waiting = Counter(sheet_of(value) for value in review.facts.coverage if is_open(value))
        sheets = {str(n): f"{name}: {waiting[n] or 'none'} open" for n, name in names.items()}
        default = str(sheet_of(stop.spot.value)) if stop else None
        shown = forms.choice("sheet", "Page", list(sheets), default, sheets.__getitem__, labelled=False)
        show_sheet(review, int(shown), stop.values if stop else (), _go_to)


def _lacking(review: Review) -> None:
    """What the checks still need, each with its most likely value."""
    lacking = [(str(need), stop and stop.spot.value.position) for need, stop in review.needs.items()]
    with st.container():
        view("review.lacking", lacking, on_pick=_go_to)


def _current(review: Review, queue: list[Stop]) -> Stop | None:
    chosen = st.query_params.get("value", "")
    spot = review.spots.get(int(chosen)) if chosen.isdecimal() and len(chosen) < 10 else None
    return review.stop_at(spot) if spot else next(iter(queue), None)


def _after(queue: Sequence[Stop], decided: Sequence[PrintedValue]) -> int | None:
    """The position of the next stop that these values leave open, from the start again after the last."""
    here = _place_in(queue, decided)
    left = [stop for stop in (*queue[here:], *queue[:here]) if stop.spot.value not in decided]
    return left[0].spot.value.position if left else None


def _place_in(queue: Sequence[Stop], values: Sequence[PrintedValue]) -> int:
    """Values that are not in the queue stand before its next stop in reading order."""
    own = (index for index, stop in enumerate(queue) if stop.spot.value in values)
    later = (index for index, stop in enumerate(queue) if stop.spot.value.position > values[0].position)
    return next(chain(own, later), len(queue))


def _steps(queue: list[Stop], stop: Stop | None) -> None:
    here = stop.values if stop else ()
    earlier = [other.spot.value.position for other in queue[: _place_in(queue, here) if here else 0]]
    following = _after(queue, here) if here else None
    st.button("Back", disabled=not earlier, on_click=_go_to, args=(earlier[-1] if earlier else None,))
    st.button("Next", disabled=following is None, on_click=_go_to, args=(following,), help="Leave it open.")


def _decide(review: Review, stop: Stop, queue: list[Stop]) -> None:
    spot, value = stop.spot, stop.spot.value
    facts = [_said(fact) for fact in review.facts_at(spot)] if value.state == "read" else []
    state = state_of(value)
    findings = review.findings_at(spot)
    held = [_said(fact) for row in findings if (fact := held_fact(row.held_table, row.held_row))]
    view(
        "review.value", spot, state, STATES[state], list(dict.fromkeys(row.message for row in findings)), facts or held
    )
    # With the value in each key, a second click cannot confirm the next value unseen.
    key = f"draft_{value.document_id}_{value.position}_{saved()}"
    if not writable():
        return
    if value.state == "read" and not st.toggle("It was misread, or holds another fact too", key=f"{key}_again"):
        return
    titles = {kind: title for kind, (title, _) in FORMS.items()}
    kind = st.segmented_control(
        "It is", list(titles), default=stop.kind, format_func=titles.__getitem__, required=True, key=f"{key}_kind"
    )
    with st.container():
        drafts = FORMS[kind or stop.kind][1](review, spot, f"{key}_{kind}")
        label = _preview(review, drafts)
    with st.container(horizontal=True, gap="small"):
        pressed = _buttons(review, stop, drafts, label, key)
    if pressed:

        def step() -> None:
            st.session_state["last_step"] = (value.document_id, value.position, pressed.store())
            following = _after(queue, pressed.values)
            _go_to(following)
            if following is None:
                address.put("sheet", sheet_of(value))

        change(step, pressed.notice)


def _buttons(review: Review, stop: Stop, drafts: list[Draft], label: str | None, key: str) -> _Decision | None:
    value, pressed = stop.spot.value, None
    held = [row.finding_id for row in review.findings_at(stop.spot) if row.held_row]
    if held and st.button("Load it as read", f"{key}_accept"):
        pressed = _Decision("Loaded.", stop.values, partial(cltbase.accept, value.document_id, held, reason=_CONFIRMED))
    if st.button(label or "Confirm", f"{key}_confirm", type="primary", disabled=not label):
        values = [value for draft in drafts for value in draft.values]
        pressed = _Decision("Confirmed.", values, partial(reviewing.confirm, review, drafts, _CONFIRMED))
    clause = [row for row in review.facts.coverage if row.clause_position == value.clause_position and is_open(row)]
    for title, values in _what_to_set_aside(stop, clause).items():
        if st.button(title, f"{key}_{title}", help="It is no fact that cltbase needs. It stays in the coverage."):
            pressed = _Decision("Set aside.", values, partial(reviewing.set_aside, review, values, _NOT_NEEDED))
    return pressed


def _what_to_set_aside(stop: Stop, clause: list[PrintedValue]) -> dict[str, list[PrintedValue]]:
    own = [value for value in stop.values if is_open(value)]
    choices = {"Set aside": own} if own else {}
    return choices | ({f"Set aside all {len(clause)} of the clause": clause} if len(clause) > len(own) else {})


def _said(fact: Fact) -> tuple[str, str]:
    return fact_label(fact), f"{value_of(fact)} {unit_of(fact) or ''}".strip()


def _preview(review: Review, drafts: list[Draft]) -> str | None:
    """Shows the facts as they would be stored, and returns the label of the button that stores them."""
    try:
        facts, replaced = reviewing.drafted(drafts), review.replaced_by(drafts)
    except cltbase.CltbaseError as error:
        st.caption(plain(error))
        return None
    was = {new: (_said(old)[1], place(old.source)) for old, new in replaced}
    view("review.drafted", [(*_said(fact), was.get(fact)) for fact in facts])
    if not facts:
        return None
    if any(value_of(old) != value_of(new) for old, new in replaced):
        return "Replace the stored value"
    return "Confirm" if len(facts) == 1 else f"Confirm all {len(facts)}"


def _undo(review: Review) -> None:
    document, position, made = st.session_state.get("last_step", (None, None, []))

    def take_back() -> None:
        reviewing.take_back(document, made)
        del st.session_state["last_step"]
        _go_to(position)

    if (
        document == review.facts.document.document_id
        and made
        and st.button("Undo the last step", icon=":material/undo:", type="tertiary")
    ):
        change(take_back, "The step is undone.")
