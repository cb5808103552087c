"""Every request that a button or a form can make, by its name in the templates."""

from collections.abc import Callable
from functools import partial

from cltbase.api.design.inputs import checked_factors_file

from . import list_inputs, project_actions, project_store, removing
from .linked_targets import factors_text
from .requests import Reply, Request, act_once
from .widgets import writable


def load_factors(request: Request) -> Reply:
    factors = checked_factors_file(*request.upload())
    typed = [name for name, _ in factors.values if request.address.get(name)]
    overruled = f" What you typed still overrules it for {', '.join(typed)}." if typed else ""
    return Reply(f"{factors.name} is in force.{overruled}", {"factors": factors_text(factors)}, lasting=bool(typed))


def _by_name(*actions: Callable[..., Reply]) -> dict[str, Callable[..., Reply]]:
    return {action.__name__: action for action in actions}


_ON_ADDRESS = _by_name(load_factors, list_inputs.change_spans, list_inputs.change_line_loads)
_ON_PROJECTS = _by_name(
    project_actions.add_element,
    project_actions.save_element,
    project_actions.edit_element,
    project_actions.remove_element,
    project_actions.edit_figures,
    project_actions.choose_maker,
    project_actions.use_general_fire,
    project_actions.set_project_factors,
    project_actions.undo_edit,
    project_actions.new_project,
    project_actions.rename_project,
    project_actions.delete_project,
    project_actions.restore_project,
)
_ON_DATA_FOLDER = _by_name(
    removing.remove_document,
    removing.remove_list,
    removing.remove_build_ups,
    removing.restore,
    removing.restore_bundled,
)


def act(request: Request) -> Reply:
    store = project_store.store()
    allowed = _ON_ADDRESS | {name: partial(action, store=store) for name, action in _ON_PROJECTS.items()}
    if writable():
        allowed |= _ON_DATA_FOLDER
    if request.action not in allowed:
        return Reply("This dashboard is read-only, so nothing was changed.", refused=True)
    return act_once(request, partial(allowed[request.action], request))
