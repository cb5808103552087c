"""Projects that are kept in the data folder, and what a product's latest issue does to them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

import polars as pl

from cltbase.db.storage import project_files
from cltbase.db.storage.data_folder import Change, locate
from cltbase.db.storage.removals import Removal, restorable
from cltbase.db.warehouse import Warehouse
from cltbase.design.building.edits import free_name, merged, with_ids
from cltbase.design.building.impact import Impact, impact
from cltbase.design.building.project import LONGEST_NAME, Project
from cltbase.design.building.supply import Offer, chosen_offer, is_of
from cltbase.design.building.targets_file import Element
from cltbase.model.errors import CltbaseError
from cltbase.model.frames import frame
from cltbase.model.records import Assessment
from cltbase.model.tables import Row
from cltbase.pipeline.reading.decode import decode

from ..columns import columns
from ..files import Data, File, Input
from ..store import editing, warehouse

_STANDING = columns(
    "project element type area product_id document_id layup status utilisation passed_under reason file",
    area="number",
    utilisation="number",
)


@dataclass(frozen=True)
class Saved:
    """A file of the data folder, with its project or with why it cannot be read."""

    path: Path
    project: Project | None
    problem: str | None = None

    @property
    def id(self) -> str:
        return self.path.stem


def open_project(file: File) -> Project:
    """A targets file with all that it holds: its name, its elements, and the figures for cost and carbon."""
    given = Input.of(file)
    folder = None if isinstance(given.origin, bytes) else given.origin.parent
    try:
        return Project.from_toml(decode(given.read()), PurePath(given.name).stem, folder)
    except CltbaseError as error:
        raise given.refused(error) from None


def saved_projects(data: Data = None) -> list[Saved]:
    found = []
    for path in project_files.project_paths(locate(data)):
        try:
            found.append(Saved(path, with_ids(open_project(path))))
        except CltbaseError as error:
            found.append(Saved(path, None, str(error)))
    return found


def _named(name: str, data: Data) -> Saved | None:
    found = [entry for entry in saved_projects(data) if entry.project and entry.project.name == name]
    if len(found) > 1:
        files = " and ".join(sorted(str(entry.path) for entry in found))
        raise CltbaseError(
            f"{files} both hold a project “{name}”. Rename one of them, so that it is clear which is meant."
        )
    return found[0] if found else None


def _stored(project_id: str, data: Data) -> Project:
    path = next((path for path in project_files.project_paths(locate(data)) if path.stem == project_id), None)
    if not path:
        raise CltbaseError("This project was deleted elsewhere meanwhile, so nothing was changed.")
    return with_ids(open_project(path))


def _write(change: Change, project_id: str, project: Project) -> None:
    """Only what can be opened again is saved."""
    try:
        text = project.toml()
        Project.from_toml(text, project.name)
    except (CltbaseError, TypeError) as error:
        raise CltbaseError(f"The project “{project.name}” was not saved: {error}") from None
    change.write(project_files.file_name(project_id), text.encode(errors="replace"))


def _refuse_taken(name: str, data: Data) -> None:
    if _named(name, data):
        raise CltbaseError(f"There is already a project “{name}”. Choose another name.")


def save_project(project: Project, *, renamed_from: str | None = None, data: Data = None) -> Path:
    """Keeps a project in the data folder, in the place of one of that name, and returns its targets file."""
    with editing(data) as change:
        if renamed_from not in (None, project.name):
            _refuse_taken(project.name, data)
        if former := _named(renamed_from or project.name, data):
            project_id = former.id
            with restorable(change, "project", f"Saved over the project “{renamed_from or project.name}”."):
                _write(change, project_id, project)
        else:
            project_id = project_files.new_id(project.name)
            _write(change, project_id, project)
    return locate(data) / project_files.file_name(project_id)


def create_project(project: Project, *, data: Data = None) -> str:
    """Saves a project beside the others, under a name that is free, and returns its id."""
    with editing(data) as change:
        taken = [entry.project.name for entry in saved_projects(data) if entry.project]
        if project.name in taken:
            project = replace(project, name=free_name(project.name[: LONGEST_NAME - 4], taken))
        project_id = project_files.new_id(project.name)
        _write(change, project_id, with_ids(project))
    return project_id


def edit_project(
    project_id: str, shown: Project, edited: Project, *, overrule: bool = False, data: Data = None
) -> tuple[Project, Project]:
    """Makes the changes from `shown` to `edited` in the project as it is stored now, under the lock.

    Returns it as it was and as it has become: the same call with these two swapped undoes the edit.
    """
    with editing(data) as change:
        stored = _stored(project_id, data)
        result = merged(shown, edited, stored, overrule)
        if result.name != stored.name:
            _refuse_taken(result.name, data)
        if result != stored:
            _write(change, project_id, result)
    return stored, result


def delete_project(project_id: str, *, data: Data = None) -> Removal:
    with editing(data) as change:
        name = _stored(project_id, data).name
        with restorable(change, "project", f"Deleted the project “{name}”.") as removal:
            change.delete(project_files.file_name(project_id))
    return removal


def remove_project(name: str, *, data: Data = None) -> None:
    """Deletes a saved project. `restore` brings it back."""
    if not (entry := _named(name, data)):
        raise CltbaseError(f"There is no saved project “{name}”. `cltbase projects` lists them.")
    delete_project(entry.id, data=data)


def elements_using(issues: list[Assessment], data: Data) -> Iterator[tuple[str, Element]]:
    """Each saved element whose product is one of these issues, with the name of its project."""
    for project in (entry.project for entry in saved_projects(data) if entry.project):
        yield from ((project.name, element) for element in project.elements if is_of(element, issues))


def projects(*given: Project, data: Data = None) -> pl.DataFrame:
    """A row for each element of these projects, or of all saved ones, under its product's latest issue.

    Where an element no longer passes, `passed_under` names the last issue under which it did.
    """
    current, rows = warehouse(data), []
    for entry in [Saved(Path(), project) for project in given] or saved_projects(data):
        about: Row = {"file": None if given else str(entry.path)}
        if entry.project:
            standings = [_standing(current, element) for element in entry.project.elements]
            rows += [about | {"project": entry.project.name} | row for row in standings or [{}]]
        else:
            rows.append(about | {"project": entry.path.stem, "reason": entry.problem})
    return frame(rows, _STANDING)


def _issues_of(current: Warehouse, element: Element) -> list[Assessment]:
    """Of the element's product, the latest first."""
    product = next((row.product_id for row in current.documents if is_of(element, [row])), None)
    if product is None:
        return []
    latest = current.latest[product]
    return [
        latest,
        *(row for row in current.documents[::-1] if row.product_id == product and row.issued < latest.issued),
    ]


def _offer(current: Warehouse, issue: Assessment, element: Element) -> Offer:
    try:
        return chosen_offer(current.facts_of(issue), element)
    except CltbaseError as error:
        return Offer(element, "not_assessed", None, str(error))


def _standing(current: Warehouse, element: Element) -> Row:
    about = {"element": element.name, "type": element.targets.element, "area": element.area, "layup": element.layup}
    if not element.product:
        return about
    if not (issues := _issues_of(current, element)):
        return about | {
            "status": "not_assessed",
            "reason": f"Its product, {element.product}, is not in the data folder.",
        }
    latest, *earlier = issues
    offer = _offer(current, latest, element)
    passed = (issue.document_id for issue in earlier if _offer(current, issue, element).status == "pass")
    return about | {
        "product_id": latest.product_id,
        "document_id": latest.document_id,
        "status": offer.status,
        "utilisation": offer.verdict and offer.verdict.utilisation,
        "passed_under": None if offer.status == "pass" else next(passed, None),
        "reason": offer.reason,
    }


def affected(before: Warehouse, after: Warehouse, product: str, data: Data) -> Iterator[tuple[str, list[Impact]]]:
    """Each saved project that uses the product, with what becomes of its elements that passed before."""
    issues = [row for row in (*before.documents, *after.documents) if row.product_id == product]
    old, new = before.latest.get(product), after.facts_of(after.latest[product])
    for project in (entry.project for entry in saved_projects(data) if entry.project):
        if elements := [element for element in project.elements if is_of(element, issues)]:
            passed = [element for element in elements if old and _offer(before, old, element).status == "pass"]
            yield project.name, [impact(before.facts_of(old), new, element) for element in passed if old]
