"""The vibration of a floor, by Hamm and Richter's classes."""

from collections.abc import Callable, Iterator, Sequence

from .. import formulas
from ..check import Case, Check, ratio_check
from ..product import Value
from ..section import Array, cross_section

# Least frequency in Hz, and greatest deflection under 1 kN in mm.
VIBRATION_CLASSES = {"I": (8.0, 0.25), "II": (6.0, 0.5)}
# From here up to the class's frequency, practice goes on to a check of acceleration.
_ACCELERATION_FROM_HZ = 4.5


def span_vibration(case: Case) -> Iterator[Check]:
    """Of one simple span, by the gamma method."""
    ei = case.e_0.number * case.section.i + case.product.targets.screed_ei * 1e9
    frequency = formulas.frequency(case.length, ei, case.permanent)

    def working(i: int) -> str:
        return f"f = π/(2·L²)·√(EI/m) with EI = {ei[i] / 1e9:.0f} kNm² and m = {mass_words(case, i)}"

    return vibration_checks(case, ei, frequency, working, (case.e_0, case.g_r))


def mass_words(case: Case, i: int) -> str:
    return f"{case.permanent[i] * 1000 / formulas.GRAVITY:.0f} kg/m²"


def vibration_checks(
    case: Case, ei: Array, frequency: Array, working: Callable[[int], str], values: Sequence[Value], scope: str = ""
) -> Iterator[Check]:
    """`ei` is the stiffness of the longest span with its screed. `scope` ends the working of the second check."""
    targets, span = case.product.targets, case.length
    class_hz, class_mm = VIBRATION_CLASSES[targets.vibration_class]
    basis = f"EN 1995-1-1, 7.3, with the limits of Hamm and Richter's class {targets.vibration_class}"
    least = case.spread(targets.least_frequency or class_hz)

    def frequency_working(i: int) -> str:
        text = f"{working(i)}; the limit is a least value"
        if _ACCELERATION_FROM_HZ <= frequency[i] < least[i]:
            text += (
                f". From {_ACCELERATION_FROM_HZ:g} Hz, a check of acceleration may still prove the floor. It is not "
                "made here, so the floor fails"
            )
        return text

    yield Check("frequency", "Hz", basis, frequency, least, least / frequency, frequency_working, values)

    across = case.e_0.number * cross_section(case.stack).i + targets.screed_ei * 1e9
    floor_width = targets.floor_width or targets.member_width
    width = formulas.spreading_width(span, ei, across, floor_width and 1000 * floor_width)
    most = f"{floor_width:g} m" if floor_width else "L"
    yield ratio_check(
        case,
        "point_load_deflection",
        "mm",
        basis,
        formulas.point_load_deflection(span, ei, width),
        targets.point_load_deflection or class_mm,
        lambda i: (
            f"w = 1 kN·L³/(48·EI·b_F) with b_F = min({most}, L/1.1·(EI_cross/EI)^0.25) = {width[i] / 1000:.2f} m "
            f"and EI_cross = {across[i] / 1e9:.0f} kNm²{scope}"
        ),
        values,
    )
