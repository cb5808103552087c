"""The one Streamlit component of the dashboard: scripts/ with the styles of templates/."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from cltbase.reports.pages import templates

from . import address

TEMPLATES = Path(__file__).with_name("templates")


@cache
def _assets() -> dict[str, Any]:
    def joined(folder: Path, pattern: str) -> str:
        return "\n".join(path.read_text("utf-8") for path in sorted(folder.glob(pattern)))

    shared: Any = templates().get_template("pieces.html").module
    return {
        "html": '<div class="view"></div>',
        "css": str(shared.styles()) + joined(TEMPLATES, "*.css"),
        "js": joined(Path(__file__).with_name("scripts"), "*.js"),
    }


def mount(data: dict[str, Any], key: str, **options: Any) -> Any:
    component = st.components.v2.component("cltbase_view", **_assets())
    # In a list, since Streamlit searches a dict's values for data frames, which is slow.
    return component(data=[data | address.for_browser()], key=key, **options)
