"""The parts of the Project page: the elements, the makers, and one maker's figures and specification."""

import streamlit as st

import cltbase
from cltbase.api.terms import Row, readable_stem, show

from . import address
from .downloads import downloads
from .forms import Field
from .linked_targets import editing_address
from .project_actions import from_one_maker
from .project_store import Opened
from .requests import offer_file
from .widgets import plain, product_names, view

_FIGURES = {
    "price": ("Price", 7),
    "currency": ("Currency", 5),
    "price_source": ("Source of the price", None),
    "carbon": ("Embodied carbon, kg CO₂e", 13),
    "carbon_source": ("Source of the carbon figure", None),
}


def elements(opened: Opened) -> None:
    standings = cltbase.projects(opened.project).to_dicts()
    with st.container():
        for row in (row for row in standings if row["passed_under"]):
            issues = f"passed under {row['passed_under']}, and no longer does under {row['document_id']}"
            st.error(plain(f"“{row['element']}” {issues}. {row['reason']}"), icon=":material/warning:")
    rows = [
        {
            "element": element,
            "standing": standing,
            "fields": [
                Field("text", "name", "Element", element.name, width=13, labelled=False),
                Field(
                    "number",
                    "area",
                    "Area, m²",
                    show(element.area),
                    placeholder="Give the area",
                    width=9,
                    labelled=False,
                ),
            ],
            "link": address.link(address.SELECT, editing_address(element, *opened)),
        }
        for element, standing in zip(opened.project.elements, standings, strict=True)
    ]
    view("project.elements", opened.id, rows, product_names(), address.link(address.SELECT))


def makers(opened: Opened) -> None:
    project = opened.project
    result, names = cltbase.by_product(project), product_names()
    rows = result.products.to_dicts()
    if not rows:
        return
    used = {element.product for element in project.elements}
    own = [row for row in rows if {row["product_id"]} == used]
    chosen = next((row for row in rows if row["product_id"] == address.get("maker")), (own or rows)[0])
    product = chosen["product_id"]
    panels = result.layups.filter(product_id=product).to_dicts()
    st.subheader("One maker for the whole building", anchor=False)
    areas, count = [e.area for e in project.elements if e.area is not None], len(project.elements)
    if len(areas) < count:
        st.caption(f"{len(areas)} of {count} elements have an area. Give all theirs, to see the volume, mass and cost.")
    else:
        st.caption(f"{count} element{'s' * (count > 1)}, {sum(areas):g} m². Click a product for its panels.")
    with st.container(key="offers"):
        with st.container(key="ranking"):
            view("project.makers", rows, names, chosen, picks="maker")
            if result.layups["remedy"].is_not_null().any():
                view("project.general_fire", opened.id)
            downloads(f"{project.name} makers", lambda: {"makers": result.products, "lay-ups": result.layups})
        with st.container(border=True, key="picked"):
            view("project.offer", chosen, panels, names[product], _order(opened, chosen, panels))
    if any(element.layup and element.product not in (None, product) for element in project.elements):
        _as_a_substitute(project, product, names[product])


def _as_a_substitute(project: cltbase.Project, product: str, name: str) -> None:
    st.subheader(f"{plain(name)} as a substitute", anchor=False)
    try:
        result = cltbase.substitute(project, product)
    except cltbase.CltbaseError as error:
        st.warning(plain(str(error)))
        return
    offer_file(
        "verdict", f"{readable_stem(project.name)}-{product}-verdict.html", lambda: cltbase.substitute_report(result)
    )
    view("project.substitute", result)


def _order(opened: Opened, maker: Row, panels: list[Row]) -> Row | None:
    """What can be done with a maker that supplies every element."""
    if maker["status"] != "pass":
        return None
    project, product = opened.project, maker["product_id"]
    name = f"{readable_stem(project.name)}-{product}-specification"
    offer_file("page", f"{name}.html", lambda: cltbase.specification_report(cltbase.specification(project, product)))
    offer_file(
        "workbook", f"{name}.xlsx", lambda: cltbase.table_file(cltbase.specification(project, product).sheets, "xlsx")
    )
    ordered = from_one_maker(project, product, panels)
    values = vars(project.figures.get(product, cltbase.Figures())) | {"currency": project.currency}
    return {
        "args": {"project": opened.id, "product": product},
        "replaces": [old.name for old, new in zip(project.elements, ordered.elements, strict=True) if old != new],
        "figures": [
            Field("text", name, label, show(values[name]), width=width) for name, (label, width) in _FIGURES.items()
        ],
    }
