"""Reference values for load cases, lever arms and laps, which are cvcheck's own and in neither paper."""

from collections.abc import Iterator

from cvcheck.plugin import Calculator, ValidationCase, say

_INCH, _PSI = 25.4, 0.006894757293168
_TRAY = {"force_x": 0.0, "force_y": -500.0, "force_z": 200.0, "arm_x": 50.0, "arm_y": 0.0, "arm_z": 80.0}
_STATICS = "P = (0, −500, 200) N, r = (50, 0, 80) mm"


def load_validation_cases(calculator: Calculator) -> list[ValidationCase]:
    """None for a rule set that has no such formulas."""
    if not calculator.defines("edge_stress"):
        return []
    return [*_statics(calculator), *_laps(calculator)]


def _statics(calculator: Calculator) -> Iterator[ValidationCase]:
    row, remark = calculator.validation_case, say("Elementary statics, worked independently.")
    mass = {"load_mass": 12.0, "load_acceleration": 2.5 * 9.80665}
    yield row("cvcheck", "m = 12 kg, a = 2.5 g", mass, "force", "294.20", remark)
    rectangle = {**_TRAY, "bond_width": 60.0, "bond_length": 40.0}
    for name, value in (("edge_normal_stress", "3.0000"), ("edge_shear_stress", "1.04646"), ("edge_stress", "3.1773")):
        yield row("cvcheck", f"b = 60 mm, l = 40 mm, {_STATICS}", rectangle, name, value, remark)
    yield row("cvcheck", f"D = 70 mm, {_STATICS}", {**_TRAY, "bond_diameter": 70.0}, "edge_stress", "1.3712", remark)


def _laps(calculator: Calculator) -> Iterator[ValidationCase]:
    lap = {
        "joint_lap_overlap": _INCH,
        "joint_lap_bond_line": 0.02 * _INCH,
        "joint_lap_shear_modulus": 2e5 * _PSI,
        "joint_lap_stiffness_2": 1.5e6 * _PSI * _INCH,
    }
    for millions, value, remark in (
        (1.5, "1.92303", say("Shigley's Example 9-7 has 1.922, which is quoted second-hand.")),
        (1.0, "2.50598", say("From a numerical solution of the differential equation.")),
    ):
        case = f"L = 1 in, S1 = {millions}×10⁶ lbf/in, S2 = 1.5×10⁶ lbf/in, t = 0.02 in, G = 2×10⁵ psi"
        given = {**lap, "joint_lap_stiffness_1": millions * 1e6 * _PSI * _INCH}
        yield calculator.validation_case("Volkersen 1938", case, given, "joint_lap_peak_ratio", value, remark)
