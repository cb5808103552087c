"""A lintel: a simply supported beam in the plane of a wall, whose layers along the span carry the load."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from cltbase.model.errors import CltbaseError
from cltbase.model.records import Rule

from .. import formulas, loads
from ..check import Case, Check, ratio_check, worst
from ..checks.beam_shear import BeamShear
from ..checks.system_factor import in_plane_bending_factor
from ..element_kind import ElementKind
from ..fire.exposure import Exposure
from ..fire.residual import BASIS, in_compression
from ..product import Product, Used, Value
from ..section import Array
from ..targets import Targets

# The least span over depth for beam theory, unless the assessment asks for more.
_SLENDERNESS = 4
_SHEAR_FORM_FACTOR = 1.2
_HELD = "The top edge must be held sideways"


def _depth_mm(targets: Targets) -> float:
    if targets.depth is None:
        raise CltbaseError("Give the lintel's depth, in m.")
    return round(1000 * targets.depth, 6)


def _covers_span(targets: Targets) -> bool:
    return targets.lintel_covers == "along"


def _spanning(case: Case) -> NDArray[np.bool_]:
    """The layers along the span."""
    return np.asarray((case.stack.along == _covers_span(case.product.targets)) & (case.stack.layers > 0))


def _least_span_mm(product: Product) -> float:
    rule = product.rule("beam_slenderness")
    return max(_SLENDERNESS, rule["ratio"] if rule else 0) * _depth_mm(product.targets)


def _unless(check: Check, outside: NDArray[np.bool_], why: str, rule: Rule | None) -> Check:
    """Not assessed where the lintel lies outside the method."""
    return replace(
        check,
        demand=np.where(outside, np.nan, check.demand),
        utilisation=np.where(outside, np.nan, check.utilisation),
        working=lambda i: why if outside[i] else check.working(i),
        used=lambda i: [*check.used(i), *([Used.of(rule)] if rule else [])],
        remarks=lambda i: () if outside[i] else check.remarks(i),
    )


def _if_slender(case: Case, check: Check) -> Check:
    least, rule = _least_span_mm(case.product), case.product.rule("beam_slenderness")
    why = f"Beam theory needs a span of {least / 1000:g} m at this depth. Count a smaller depth, or use a plate model."
    return _unless(check, case.length < least - 1e-6, why, rule)


def _checks(case: Case) -> Iterator[Check]:
    product, targets, depth = case.product, case.product.targets, _depth_mm(case.product.targets)
    combinations, k_def = loads.ultimate(targets), product.k_def()
    choice, load, k_mod = worst([one.vertical(case.permanent, targets.dead) for one in combinations], combinations)
    force, factor = load * case.length / 2, k_mod / targets.gamma_m

    def opening(i: int) -> str:
        return f"q_d = {combinations[choice[i]]} = {load[i]:.2f} kN/m, k_mod = {k_mod[i]:g}"

    def shear_words(i: int) -> str:
        return f"{opening(i)}; V = q_d·L/2 = {force[i] / 1e3:.2f} kN"

    bending = _bending(case, case.stack.layers * _spanning(case), case.spread(depth), load, factor, in_fire=False)
    found = [replace(bending, working=lambda i: f"{opening(i)}; {bending.working(i)}", conditions=partial(_held, case))]
    found += [
        _if_shallow(case, one)
        for one in BeamShear(case, _spanning(case), case.spread(depth), force, factor, shear_words).checks()
    ]
    for limit in loads.deflection_limits(targets, float(k_def.number)):
        found.append(_deflection(case, limit, k_def if limit.creeps else Value(0.0)))
    return (_if_slender(case, check) for check in found)


def _held(case: Case, index: int) -> Iterator[str]:
    yield _HELD
    if rule := case.product.rule("lower_grade_in_lintels"):
        yield f"At most {rule['percent']:g} % of the horizontal layers' boards may be of the next lower strength class"


def _if_shallow(case: Case, check: Check) -> Check:
    product, rule = case.product, case.product.rule("beam_depth")
    if rule:
        why = f"{product.document.document_id} covers a beam's shear up to a depth of {rule['depth']:g} mm."
        return _unless(check, case.spread(_depth_mm(product.targets)) > rule["depth"], why, rule)
    if product.rule("beam_shear_by_layer"):
        remark = product.not_found("greatest depth of a beam", "none is checked")
        return replace(check, remarks=lambda i: [*check.remarks(i), remark])
    return check


def _bending(case: Case, layers: Array, depth: Array, load: Array, factor: Array | float, in_fire: bool) -> Check:
    """`layers` are the thicknesses that carry, and `factor` turns f_m,k into the design strength."""
    width, moment = layers.sum(axis=0), load * case.length**2 / 8
    f_m = case.value("f_m_k", "in_plane")
    k_sys = in_plane_bending_factor(case.product, (layers > 0).sum(axis=0), in_fire)
    factors = case.spread(k_sys.number)

    def working(i: int) -> str:
        return (
            f"M = q·L²/8 = {moment[i] / 1e6:.2f} kNm; σ = 6·M/(Σt·H²) with Σt = {width[i]:.4g} mm and H = "
            f"{depth[i]:.0f} mm; limit {'k_fi·k_sys·f_m,k' if in_fire else 'k_mod·k_sys·f_m,k/γ_M'} with k_sys = "
            f"{factors[i]:g}"
        )

    name, basis = ("fire_bending", BASIS) if in_fire else ("bending", "EN 1995-1-1, 6.1.6, on the net section")
    stress, limit = 6 * moment / (width * depth**2), factor * factors * f_m.number
    return ratio_check(case, name, "N/mm²", basis, stress, limit, working, (f_m, k_sys))


def _shear_modulus(case: Case) -> Value:
    product = case.product
    if rule := product.rule("beam_shear_modulus"):
        return Value(rule["modulus"], (Used.of(rule),))
    declared, given = case.value("g_mean", "in_plane"), product.targets.g_in_plane
    if not declared.lacking:
        remark = product.not_found("shear modulus for beams", "a plate's is used")
        return replace(declared, remarks=(remark,)) if product.rule("net_shear_stiffness") else declared
    if not given:
        return replace(declared, lacking=f"{declared.lacking} Give g_in_plane to assume one.")
    remark = product.not_found("shear modulus in plane", f"{given:g} N/mm² is assumed")
    number = np.nan_to_num(declared.number, nan=given)
    return replace(declared, number=number, lacking=None, remarks=(remark,), assumed=(f"G = {given:g} N/mm²",))


def _deflection(case: Case, limit: loads.DeflectionLimit, k_def: Value) -> Check:
    product, depth = case.product, _depth_mm(case.product.targets)
    e_0, g, net = case.value("e_0_mean", "in_plane"), _shear_modulus(case), product.rule("net_shear_stiffness")
    combination = max(limit.combinations, key=lambda one: one.imposed)
    load, width = (
        combination.vertical(case.permanent, product.targets.dead),
        (case.stack.layers * _spanning(case)).sum(axis=0),
    )
    on_net = bool(net or product.rule("beam_shear_modulus"))
    ei, ga = e_0.number * width * depth**3 / 12, g.number * depth * (width if on_net else case.stack.thickness)
    by_bending, by_shear = (
        formulas.deflection(load, case.length, ei),
        _SHEAR_FORM_FACTOR * load * case.length**2 / (8 * ga),
    )

    def working(i: int) -> str:
        creep = f" with k_def = {k_def.number:g}" if k_def.number else ""
        return (
            f"q = {combination} = {load[i]:.2f} kN/m{creep}; w = 5·q·L⁴/(384·EI) + 1.2·q·L²/(8·GA) = "
            f"{by_bending[i]:.2f} + {by_shear[i]:.2f} mm with EI = {ei[i] / 1e9:.0f} kNm² and GA = "
            f"{ga[i] / 1e3:.0f} kN of the {'net' if on_net else 'gross'} section; {limit.words()}"
        )

    basis, most = "EN 1995-1-1, 2.2.3 and 7.2", limit.limit_mm(case.length)
    check = ratio_check(case, limit.name, "mm", basis, by_bending + by_shear, most, working, (e_0, g, k_def))
    check.used = lambda i: [Used.of(net)] if net else []
    return check


@dataclass(frozen=True)
class _Residual:
    """What a fire leaves: the thickness of each layer, and the depth above the lower edge."""

    fire: Exposure
    zero_strength: Array
    layers: Array
    depth: Array

    @classmethod
    def of(cls, fire: Exposure, zero_strength: Array) -> "_Residual":
        stack, start, end = fire.case.stack, fire.start(zero_strength), fire.residual(zero_strength)
        parts = np.minimum(stack.ends, end) - np.maximum(stack.ends - stack.layers, start)
        depth = (_depth_mm(fire.case.product.targets) - fire.edge_loss(zero_strength)).clip(0)
        return cls(fire, zero_strength, np.where(parts > 1e-6, parts, 0), depth)

    @cached_property
    def combination(self) -> loads.Combination:
        return max(loads.in_fire(self.fire.case.product.targets), key=lambda one: one.imposed)

    @cached_property
    def load(self) -> Array:
        return self.combination.vertical(self.fire.case.permanent, self.fire.case.product.targets.dead)

    def bending(self) -> Check:
        case = self.fire.case
        layers = self.layers * _spanning(case)
        check = _bending(case, layers, self.depth, self.load, case.product.targets.k_fi, in_fire=True)
        return self._framed(check, layers.sum(axis=0) == 0, "No layer along the span is left.")

    def shear(self) -> Check:
        """The cold capacity, times the least share that is left of either direction's layers and of their crossings."""
        case, stack = self.fire.case, self.fire.case.stack
        crossed = (stack.along[1:] != stack.along[:-1]) & (stack.layers[1:] > 0)
        shares = [
            (self.layers * way).sum(axis=0) / (stack.layers * way).sum(axis=0) for way in (stack.along, ~stack.along)
        ]
        shares.append((crossed & (self.layers[1:] * self.layers[:-1] > 0)).sum(axis=0) / crossed.sum(axis=0))
        share, force = np.min(shares, axis=0), self.load * case.length / 2
        factor = case.product.targets.k_fi * share
        parts = list(BeamShear(case, _spanning(case), self.depth, force, factor, str).checks())
        utilisation = np.max([part.utilisation for part in parts], axis=0)

        def working(i: int) -> str:
            return (
                f"V = {force[i] / 1e3:.2f} kN, as in {' and '.join(part.name for part in parts)} on that depth, with "
                f"k_fi times the share {share[i]:.3f} that is left in place of k_mod/γ_M"
            )

        values = [value for part in parts for value in part.values]
        check = ratio_check(case, "fire_shear", None, BASIS, utilisation, 1, working, values)
        return self._framed(check, share == 0, "No crossing is left to hold the boards together.")

    def _framed(self, check: Check, gone: NDArray[np.bool_], why: str) -> Check:
        fire, known = self.fire, ~np.isnan(self.fire.depth)
        burnt = known & (gone | (self.depth == 0))

        def working(i: int) -> str:
            left = f"q = {self.combination} = {self.load[i]:.2f} kN/m; {check.working(i)}."
            return (
                f"Char {fire.depth[i]:.1f} mm and a zero-strength layer of {self.zero_strength[i]:.1f} mm leave "
                f"{self.layers[:, i].sum():.1f} × {self.depth[i]:.0f} mm. {why if burnt[i] else left}"
            )

        return replace(
            check,
            demand=np.where(known, check.demand, np.nan),
            utilisation=np.where(burnt, np.inf, np.where(known, check.utilisation, np.nan)),
            working=working,
            values=(fire.char, fire.edges, *check.values),
        )


def _in_fire(fire: Exposure) -> list[Check]:
    bending = in_compression(fire, lambda layer: _Residual.of(fire, layer).bending())
    shear = in_compression(fire, lambda layer: _Residual.of(fire, layer).shear())
    return [_if_slender(fire.case, check) for check in (bending, _if_shallow(fire.case, shear))]


def _extent(case: Case) -> tuple[Array, Array]:
    depth = case.spread(_depth_mm(case.product.targets))
    return (case.length, depth) if _covers_span(case.product.targets) else (depth, case.length)


def _assumptions(targets: Targets) -> list[str]:
    covers = "along the span" if _covers_span(targets) else "upright, so that the cross layers span"
    return [f"A simply supported beam under a uniform load, with its cover layers {covers}.", "Method: net section."]


KIND = ElementKind(
    length="span",
    own_targets=("span", "depth", "lintel_covers", "fire_sides"),
    upright=True,
    chars_as="wall",
    narrow=True,
    method="net section",
    usual={"fire_sides": 2},
    extent=_extent,
    least_length_mm=_least_span_mm,
    checks=_checks,
    checks_in_fire=_in_fire,
    topics=lambda targets: {"stiffness", "bearing", "bending", "shear", "beams"},
    assumptions=_assumptions,
    fire_assumptions=lambda targets: [] if targets.covered_edges else ["The lower edge burns too."],
    not_checked=lambda case, checked: ["holes", "notches", "connections"],
)
