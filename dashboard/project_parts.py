"""The parts of the Project page: the elements, the makers, and one maker's figures and specification."""

from dataclasses import replace
from typing import Any

import streamlit as st

import cltbase
from cltbase.db.storage.project_files import readable_stem
from cltbase.model.tables import Row

from . import address, project_store
from .project_store import change, guarded, with_element
from .target_inputs import address_of
from .widgets import downloads, plain, product_names, view


def _edited(key: str, value: Any, edit: Any) -> dict[str, Any]:
    """Makes a widget show what is stored, and store what is typed by `edit(project, typed)`."""
    st.session_state[key] = value
    return {"key": key, "on_change": guarded(lambda: change(lambda project: edit(project, st.session_state[key])))}


def elements(project: cltbase.Project) -> None:
    standings = cltbase.projects(project).to_dicts()
    for row in (row for row in standings if row["passed_under"]):
        issues = f"passed under {row['passed_under']}, and no longer does under {row['document_id']}"
        st.error(plain(f"“{row['element']}” {issues}. {row['reason']}"), icon=":material/warning:")
    for index, (element, standing) in enumerate(zip(project.elements, standings, strict=True)):
        with st.container(horizontal=True, vertical_alignment="center", key=f"element_{index}"):
            _element(index, element, standing)


def _element(index: int, element: cltbase.Element, standing: Row) -> None:
    def renamed(project: cltbase.Project, name: str) -> cltbase.Project:
        return with_element(project, element.name, replace(element, name=" ".join(name.split())))

    def measured(project: cltbase.Project, area: float | None) -> cltbase.Project:
        return with_element(project, element.name, replace(element, area=area))

    labels: Any = "visible" if index == 0 else "collapsed"
    st.text_input("Element", width=190, label_visibility=labels, **_edited(f"name_{index}", element.name, renamed))
    st.number_input(
        "Area, m²",
        value=None,
        step=10.0,
        format="%g",
        placeholder="Give the area",
        width=150,
        label_visibility=labels,
        **_edited(f"area_{index}", element.area, measured),
    )
    with st.container():
        view("project.element", element, standing, product_names(), key=f"element_view_{index}")
    pick = {"pick": f"{element.product} {element.layup}"} if element.product and element.layup else {}
    opened = address_of(element.targets) | pick | {"name": element.name}
    st.page_link("views/selecting.py", label="Edit", icon=":material/edit:", query_params=opened)
    removing = guarded(lambda: change(lambda project: with_element(project, element.name, None)))
    st.button("Remove", key=f"remove_{index}", type="tertiary", icon=":material/delete:", on_click=removing)


def makers(project: cltbase.Project) -> None:
    result, names = cltbase.by_product(project), product_names()
    rows = result.products.to_dicts()
    if not rows:
        return
    used = {element.product for element in project.elements}
    own = [row for row in rows if {row["product_id"]} == used]
    chosen = next((row for row in rows if row["product_id"] == st.query_params.get("maker")), (own or rows)[0])
    panels = result.layups.filter(product_id=chosen["product_id"]).to_dicts()
    st.subheader("One maker for the whole building", anchor=False)
    areas, count = [e.area for e in project.elements if e.area is not None], len(project.elements)
    if len(areas) < count:
        st.caption(f"{len(areas)} of {count} elements have an area. Give all theirs, to see the volume, mass and cost.")
    else:
        st.caption(f"{count} element{'s' * (count > 1)}, {sum(areas):g} m². Click a product for its panels.")
    with st.container(key="offers"):
        with st.container(key="ranking"):
            view("project.makers", rows, names, chosen, on_pick=lambda maker: address.put("maker", maker))
            downloads("makers", lambda: {"makers": result.products, "lay-ups": result.layups})
        with st.container(border=True, key="picked"):
            view("project.offer", chosen, panels, names[chosen["product_id"]])
            if chosen["status"] == "pass":
                _specification(project, chosen["product_id"], panels)
                _figures(project, chosen["product_id"])


def _specification(project: cltbase.Project, product: str, panels: list[Row]) -> None:
    def workbook() -> bytes:
        return cltbase.table_file(cltbase.specification(project, product).sheets, "xlsx")

    def page() -> str:
        return cltbase.specification_report(cltbase.specification(project, product))

    def ordered(project: cltbase.Project) -> cltbase.Project:
        layups = {row["element"]: row["layup"] for row in panels}
        chosen = [replace(e, product=product, layup=layups.get(e.name)) for e in project.elements]
        return replace(project, elements=tuple(chosen))

    name = readable_stem(project.name)
    with st.container(horizontal=True):
        st.download_button(
            "Specification, to print",
            page,
            f"{name}-specification.html",
            "text/html",
            type="primary",
            icon=":material/print:",
            on_click="ignore",
        )
        st.download_button(
            "Specification, Excel",
            workbook,
            f"{name}-specification.xlsx",
            icon=":material/download:",
            on_click="ignore",
        )
        st.button(
            "Choose this maker",
            help="Gives every element this maker's lay-up. A new issue of its assessment is then checked against them.",
            icon=":material/check:",
            disabled=ordered(project) == project,
            on_click=guarded(lambda: change(ordered)),
        )


def _figures(project: cltbase.Project, product: str) -> None:
    figures = project.figures.get(product, cltbase.Figures())
    key = f"{project.name}_{product}"

    def priced(project: cltbase.Project) -> cltbase.Project:
        typed = {name: st.session_state[f"{name}_{key}"] for name in vars(figures)}
        for name in ("price", "carbon"):
            if typed[name] is not None and not typed[f"{name}_source"].strip():
                raise cltbase.CltbaseError(f"Give the source of the {name} figure too, such as a quotation or an EPD.")
        currency = st.session_state[f"currency_{key}"].strip() or None
        return replace(project, figures={**project.figures, product: cltbase.Figures(**typed)}, currency=currency)

    with st.form(f"figures_{key}", border=False):
        st.caption(
            "Your own figures for a m³ of this product. None is bundled, and a missing one never counts as zero."
        )
        with st.container(horizontal=True):
            st.number_input("Price", value=figures.price, format="%g", step=10.0, key=f"price_{key}", width=130)
            st.text_input("Currency", project.currency or "", key=f"currency_{key}", width=80, help="Of all prices")
            st.text_input("Source of the price", figures.price_source or "", key=f"price_source_{key}")
        with st.container(horizontal=True):
            st.number_input(
                "Embodied carbon, kg CO₂e", value=figures.carbon, format="%g", step=10.0, key=f"carbon_{key}", width=225
            )
            st.text_input("Source of the carbon figure", figures.carbon_source or "", key=f"carbon_source_{key}")
        st.form_submit_button("Save the figures", on_click=guarded(lambda: change(priced), "figures"))
    project_store.show_refusal("figures")
