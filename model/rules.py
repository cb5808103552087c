"""The kinds of rule that the calculations know. A document supplies the constants, as rows of the table `rules`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Constant:
    """`bounds` is the plausible range. `better` is 1 where more is favourable, and -1 where less is."""

    name: str
    bounds: tuple[float, float]
    better: Literal[-1, 0, 1] = 0


@dataclass(frozen=True)
class RuleKind:
    """`wording` has a field for each constant, and {text} if the rule needs one.

    With `repeated`, the constants come again for each step of a table. A rule that `restricts` can only take a pass
    away; any other makes something usable.
    """

    name: str
    topic: str
    label: str
    wording: str
    constants: tuple[Constant, ...] = ()
    repeated: bool = False
    restricts: bool = True

    def steps(self, constants: Sequence[float]) -> list[tuple[float, ...]]:
        size = len(self.constants)
        if not self.repeated:
            return [tuple(constants)]
        return [tuple(constants[start : start + size]) for start in range(0, len(constants), size)]

    def in_words(self, constants: Sequence[float] | None, text: str | None) -> str:
        names = [constant.name for constant in self.constants]
        return "; ".join(
            self.wording.format(text=text, **{name: f"{number:g}" for name, number in zip(names, step, strict=True)})
            for step in self.steps(constants or ())
        )

    def problem(self, constants: Sequence[float] | None, text: str | None) -> str | None:
        """Why these values cannot be a rule of this kind."""
        count, size = len(constants or ()), len(self.constants)
        complete = count > 0 and count % size == 0 if self.repeated else count == size
        if not complete:
            names = ", ".join(constant.name for constant in self.constants) or "none"
            return f"the constants of {self.name} are {names}{', for each step' if self.repeated else ''}"
        if "{text}" in self.wording and not text:
            return f"{self.name} needs a text"
        for step in self.steps(constants or ()):
            for constant, number in zip(self.constants, step, strict=True):
                low, high = constant.bounds
                if not low <= number <= high:
                    return f"{constant.name} of {self.name} must be from {low:g} to {high:g}"
        return None


_DIAMETER = Constant("d", (2, 30), -1)
_REDUCTION = Constant("percent", (5, 90), -1)
_NAIL_FORMULA = (Constant("factor", (5, 40), 1), Constant("power", (0.3, 1.2), 1))
_EMBEDMENT = (Constant("factor", (4, 60), 1), Constant("slope", (0, 0.03), -1))
_BY_DENSITY = (Constant("factor", (10, 200), -1), Constant("density", (300, 800)))

# fmt: off
_ALL = (
    RuleKind("board_width_by_thickness", "layup", "Least board width by thickness",
             "boards {thickness} mm thick are at least {width} mm wide",
             (Constant("thickness", (4, 100)), Constant("width", (20, 400), -1)), repeated=True),
    RuleKind("board_ratio", "layup", "Board width to thickness, outside cross layers",
             "boards are at least {ratio} times as wide as thick", (Constant("ratio", (1, 10), -1),)),
    RuleKind("strength_classes", "layup", "Strength classes that are made", "the boards are of {text}"),
    RuleKind("values_by_class", "layup", "Values of a class that is not tabulated",
             "boards of C{least} and above count with the values of EN 338", (Constant("least", (14, 50), -1),),
             restricts=False),
    RuleKind("lower_grade_in_narrow_covers", "layup", "Lower-grade boards in a narrow member",
             "at most {percent} % of a cover's boards are of the next lower class below a width of {single} mm, or "
             "{doubled} mm if it has two layers",
             (Constant("percent", (0, 50), 1), Constant("single", (100, 3000), -1),
              Constant("doubled", (100, 3000), -1))),
    RuleKind("lower_grade_in_lintels", "layup", "Lower-grade boards in a lintel",
             "at most {percent} % of the horizontal layers' boards are of the next lower class",
             (Constant("percent", (0, 50), 1),)),
    RuleKind("soft_body_impact", "impact", "Soft-body impact on a wall",
             "deemed met with at least {layers} layers and {thickness} mm",
             (Constant("layers", (3, 9), -1), Constant("thickness", (20, 300), -1)), restricts=False),
    RuleKind("system_factor_by_layers", "compression", "System factor in plane",
             "k_sys = {factor} from n = {layers}", (Constant("layers", (1, 40)), Constant("factor", (0.7, 1.4), 1)),
             repeated=True),
    RuleKind("bearing_at_end", "bearing", "Bearing factor at a member's end", "k_c,90 = {factor}",
             (Constant("factor", (1, 4), 1),), restricts=False),
    RuleKind("bearing_inside", "bearing", "Bearing factor between equal spans", "k_c,90 = {factor}",
             (Constant("factor", (1, 4), 1),), restricts=False),
    RuleKind("stiffness_fractile", "buckling", "5 % fractile of the stiffness",
             "E_0.05 = {numerator}/{denominator}·E_0,mean",
             (Constant("numerator", (0.5, 100), 1), Constant("denominator", (1, 100), -1)), restricts=False),
    RuleKind("buckling_as_glulam", "buckling", "Instability factor", "k_c is that of {text}"),
    RuleKind("torsional_stiffness", "stiffness", "Torsional stiffness in a plate model",
             "at most {percent} % of the whole plate's", (Constant("percent", (10, 100), 1),)),
    RuleKind("net_shear_stiffness", "stiffness", "Shear stiffness in plane", "G refers to the net section"),
    RuleKind("net_shear_stress", "shear", "Shear stress out of plane", "τ = V·S_net/(I_net·b)"),
    RuleKind("combined_shear", "shear", "Combined shear", "shear in plane and out of plane add linearly"),
    RuleKind("beam_slenderness", "bending", "Beam theory in plane", "the span is at least {ratio} times the depth",
             (Constant("ratio", (1, 20), -1),)),
    RuleKind("beam_system_factor", "bending", "System factor on bending in plane",
             "k = min(1 + {step}·n, {most}) for n layers along the span",
             (Constant("step", (0.005, 0.1), 1), Constant("most", (1, 1.4), 1)), restricts=False),
    RuleKind("beam_shear_by_layer", "shear", "Shear of a beam in plane",
             "f_v,k by layer holds on A_net; inner layers take {percent} % more force and are as much stronger",
             (Constant("percent", (0, 50), 1),), restricts=False),
    RuleKind("beam_depth", "shear", "Depth for τ = 1.5·V/A", "the depth is at most {depth} mm",
             (Constant("depth", (100, 3000), 1),)),
    RuleKind("beam_shear_modulus", "stiffness", "Shear modulus of a beam in plane", "G = {modulus} N/mm²",
             (Constant("modulus", (50, 1200), 1),)),

    RuleKind("narrow_member", "fire", "Narrow members in fire", "the local values hold below a width of {width} mm",
             (Constant("width", (50, 2000), -1),)),
    RuleKind("edge_charring", "fire", "Charring of edges", "edges char at {factor} times the face's rate",
             (Constant("factor", (1, 3), -1),)),
    RuleKind("heated_zone", "fire", "Heated zone of a bare panel", "d_100 = {d_100} mm and d_20 = {d_20} mm",
             (Constant("d_100", (5, 100), -1), Constant("d_20", (5, 100), -1))),
    RuleKind("temperatures_add", "fire", "Fire on both sides", "the two sides' temperatures add", restricts=False),
    RuleKind("untaped_joints", "fire", "Joints without sealing tape",
             "the cold face stays within {face} °C and a step within {step} °C, with screws at {spacing} mm or closer",
             (Constant("face", (100, 300), 1), Constant("step", (100, 300), 1), Constant("spacing", (50, 1000), 1))),
    RuleKind("cladding_material", "fire", "Material of the cladding", "{text}"),

    RuleKind("embedment_by_angle", "fasteners", "Embedment strength",
             "f_h,k = {factor}·(1 − {slope}·d)/({across}·sin²α + cos²α)",
             (*_EMBEDMENT, Constant("across", (1, 3), -1)), restricts=False),
    RuleKind("embedment_linear", "fasteners", "Embedment strength at any angle", "f_h,k = {factor}·(1 − {slope}·d)",
             _EMBEDMENT, restricts=False),
    RuleKind("embedment_power", "fasteners", "Embedment strength of a screw", "f_h,k = {factor}/d^{power}",
             (Constant("factor", (4, 100), 1), Constant("power", (0.1, 1), -1)), restricts=False),
    RuleKind("embedment_by_reference", "fasteners", "Embedment strength, by reference", "by {text}", restricts=False),
    RuleKind("embedment_reduction", "fasteners", "Reduced embedment strength", "{percent} % less in {text}",
             (_REDUCTION,)),
    RuleKind("density_through_layers", "fasteners", "Density under lateral load",
             "ρ_k = {density} kg/m³ for a fastener that passes through the {layers} outer layers",
             (Constant("density", (300, 600), 1), Constant("layers", (1, 9), -1)), restricts=False),
    RuleKind("lateral_penetration", "fasteners", "Least penetration under lateral load",
             "the penetration is at least {multiple}·d", (Constant("multiple", (1, 20), -1),)),
    RuleKind("splitting", "fasteners", "Splitting",
             "under a force across the panel, fully threaded screws reinforce it unless the furthest fastener is more "
             "than {share} of the thickness from the loaded edge", (Constant("share", (0.3, 1), -1),)),
    RuleKind("short_term_in_end_grain", "fasteners", "Duration of load in end grain",
             "in end grain, loads are short-term or shorter"),
    RuleKind("spacing_by_reference", "fasteners", "Distances, by reference", "by {text}", restricts=False),
    RuleKind("self_tapping_only", "fasteners", "Kind of screw for the distances", "the screws are self-tapping"),
    RuleKind("self_tapping_from", "fasteners", "Thinner self-tapping fasteners",
             "the fastener is self-tapping, with d ≥ {d} mm, and follows its own assessment", (_DIAMETER,),
             restricts=False),

    RuleKind("withdrawal_of_nail", "fasteners", "Withdrawal of a nail", "F_ax,Rk = {factor}·d^{power}·l_ef",
             _NAIL_FORMULA, restricts=False),
    RuleKind("withdrawal_of_nail_k_d", "fasteners", "Withdrawal of a nail, with k_d",
             "F_ax,Rk = {factor}·d^{power}·l_ef·k_d", _NAIL_FORMULA, restricts=False),
    RuleKind("withdrawal_of_screw_k_d", "fasteners", "Withdrawal of a screw, short form",
             "F_ax,Rk = {factor}·d^{power}·l_ef^{length_power}·k_d/({along}·cos²α + sin²α)",
             (Constant("factor", (10, 60), 1), Constant("power", (0.3, 1.2), 1),
              Constant("length_power", (0.5, 1), 1), Constant("along", (1, 3), -1)), restricts=False),
    RuleKind("withdrawal_by_layer", "fasteners", "Withdrawal of a screw, by layer", "F_ax,Rk = Σ f_ax,i,k·l_ef,i·d",
             restricts=False),
    RuleKind("withdrawal_by_layer_k_d", "fasteners", "Withdrawal of a screw, by layer with k_d",
             "F_ax,Rk = k_d·Σ F_ax,i,Rk", restricts=False),
    RuleKind("withdrawal_by_reference", "fasteners", "Withdrawal, by reference", "by {text}", restricts=False),
    RuleKind("withdrawal_reduction", "fasteners", "Reduced withdrawal capacity", "{percent} % less in {text}",
             (_REDUCTION,)),
    RuleKind("k_d", "fasteners", "Factor for thin fasteners", "k_d = {factor} for d < {d} mm, and otherwise 1",
             (Constant("factor", (0.3, 1), 1), _DIAMETER), restricts=False),
    RuleKind("axial_diameter", "fasteners", "Least diameter under axial load", "d ≥ {d} mm under axial load",
             (_DIAMETER,)),
    RuleKind("axial_penetration", "fasteners", "Least penetration under axial load",
             "the thread enters by at least {multiple}·d", (Constant("multiple", (1, 20), -1),)),
    RuleKind("axial_penetration_by_layer", "fasteners", "Least penetration of a layer under axial load",
             "the thread is at least {multiple}·d long in each layer that counts",
             (Constant("multiple", (1, 20), -1),)),
    RuleKind("axial_layers", "fasteners", "Least layers under axial load",
             "the fastener passes through at least {layers} layers", (Constant("layers", (1, 9), -1),)),
    RuleKind("short_form_limits", "fasteners", "Limits of the short form for withdrawal",
             "the screw passes through at least {layers} layers and enters by at least {multiple}·d",
             (Constant("layers", (1, 9), -1), Constant("multiple", (1, 20), -1))),
    RuleKind("axial_angle_by_reference", "fasteners", "Least angle under axial load, by reference",
             "the angle to the grain is at least that of {text}"),
    RuleKind("axial_count", "fasteners", "Least number under axial load",
             "a connection has at least {count} fasteners", (Constant("count", (1, 9), -1),)),
    RuleKind("axial_angle", "fasteners", "Least angle under axial load",
             "the thread lies at {angle}° or more to the grain", (Constant("angle", (0, 90), -1),)),
    RuleKind("within_one_layer", "fasteners", "Screws parallel to the face",
             "a screw parallel to the wide face stays in one layer, which is at least d thick"),
    RuleKind("profiled_only", "fasteners", "Kind of nail under axial load", "the nails are profiled, not smooth"),
    RuleKind("nail_parameter", "fasteners", "Least withdrawal parameter", "the nail's f_ax,k is at least {least} N/mm²",
             (Constant("least", (2, 15), -1),)),
    RuleKind("nail_parameter_by_density", "fasteners", "Least withdrawal parameter, by density",
             "the nail's f_ax,k is at least {factor}·10⁻⁶·ρ_k², with ρ_k ≤ {density} kg/m³", _BY_DENSITY),
    RuleKind("nail_head_by_density", "fasteners", "Least pull-through parameter, by density",
             "the nail's f_head,k is at least {factor}·10⁻⁶·ρ_k², with ρ_k ≤ {density} kg/m³", _BY_DENSITY),

    RuleKind("n_ef_full", "fasteners", "Effective number", "n_ef = n", restricts=False),
    RuleKind("n_ef_by_cover", "fasteners", "Effective number, by the outer layer",
             "n_ef = n where the outer layer is at most {thickness} mm thick", (Constant("thickness", (10, 100), 1),),
             restricts=False),
    RuleKind("n_ef_by_diameter", "fasteners", "Effective number, by diameter", "n_ef = n for d ≥ {d} mm", (_DIAMETER,),
             restricts=False),
    RuleKind("n_ef_by_reference", "fasteners", "Effective number, by reference", "by {text}", restricts=False),
)
# fmt: on

RULES = {kind.name: kind for kind in _ALL}
