"""Slips of units never pass in silence, and ordinary values draw nothing. All the data are made up."""

import pytest

import cvcheck
from cvcheck.base.files import decode
from cvcheck.base.problems import UnreadableError
from cvcheck.cli import main
from cvcheck.parsing import units
from tests.helpers import (
    EXAMPLES,
    bonded,
    checked,
    constant,
    force,
    joint,
    rule_file,
    strength,
    welded,
    with_status,
    write,
)


def safeguards(text, **options):
    found = checked(text, **options).checks
    return {each.rule.partition(".")[2]: each.status for each in found if each.rule.startswith("plausibility.")}


def coupons(mean, unit="MPa"):
    return "{values: [" + ", ".join(f"{mean * share:.2f} {unit}" for share in (0.95, 0.98, 1, 1.02, 1.05)) + "]}"


def curve(log_c=15.5, limit="40 MPa"):
    validity = "{stress_range_max: 150 MPa, stress_ratio_min: -1, stress_ratio_max: 0.1, cycles_max: 1e7}"
    typed = f"{{name: C, source: S, slope: 5, log_c_design: {log_c}, fatigue_limit: {limit}, validity: {validity}}}"
    loads = f"[{{name: L, {constant(45, 0, 1e6)}}}]"
    return joint({"id": "J", "material_class": "sn-curve", "curve": typed, "loads": loads})


SOUND = constant(50, 0.1, "1e6")
SLIPS = [
    (bonded(strength=strength(mean="204 MPa")), {"strength": "fail"}),
    (bonded(strength=strength(mean="100 MPa")), {"high-strength": "warn"}),
    (bonded(strength=f"{{tests: {coupons(20, 'kgf/mm2')}, cohesive_failure: 85 %}}"), {"strength": "fail"}),
    (bonded(ageing=f"{{tests: {coupons(14, 'GPa')}}}"), {"series-strength": "fail", "retention": "warn"}),
    (
        bonded(temperature=f"{{tests: {{cold: {coupons(21)}, hot: {coupons(12, 'kgf/mm2')}}}}}"),
        {"series-ratio": "warn"},
    ),
    (bonded(strength=strength(cv="0.08 %")), {"cv": "warn"}),
    (bonded(ageing="{retention: 0.7, cv_growth: 1.4 %}"), {"cv-growth": "warn"}),
    (bonded(temperature="{retention: 0.7 %}"), {"temperature-retention": "warn"}),
    (bonded(reliability_index=0.5), {"reliability-index": "warn"}),
    (bonded(reliability_index=None, allowable_defect_rate="1 %"), {"reliability-index": "warn"}),
    (bonded(bond_area="4 m2"), {"utilisation": "warn"}),
    (bonded(loads=force("2 N")), {"utilisation": "warn"}),
    (bonded(loads=force("２５０．０００ N")), {"thousands-point": "warn"}),
    (bonded(loads=force("12.345 kgf")), {"thousands-point": "warn"}),
    (welded("stress_range: 12.500 psi, stress_ratio: 0, cycles: 1e6", SOUND), {"thousands-point": "warn"}),
    (welded("stress_range: 88 kPa, stress_ratio: 0, cycles: 1e6"), {"largest-range": "warn"}),
    (welded("history: [0 Pa, 90 Pa, 0 Pa], repeats: 1e6"), {"largest-range": "warn"}),
    (welded("stress_range: 88 N/m2, stress_ratio: 0, cycles: 1e6", SOUND), {"stress-range": "warn"}),
    (welded(constant(50, 10, "1e6")), {"stress-ratio": "warn"}),
    (welded(constant(50, "0.5 %", "1e6")), {"small-stress-ratio": "warn"}),
    (welded(constant(50, 0, "2e-6")), {"cycles": "warn"}),
    (curve(limit="40 GPa"), {"fatigue-limit": "fail"}),
    (curve(log_c=45.5), {"curve": "fail"}),
]


@pytest.mark.parametrize(("text", "expected"), SLIPS, ids=["+".join(expected) for _, expected in SLIPS])
def test_a_slip_is_found(text, expected):
    assert safeguards(text) == expected


ORDINARY = [
    bonded(),
    bonded(loads="[{name: A, type: static, force: 200 N}, {name: B, type: high_cycle, force: 0.1 N}]"),
    bonded(loads=force("1.250 kN"), bond_area="1.250 in2", strength=strength(mean="20.125 MPa")),
    bonded(loads=force("12.5 N"), title="12.500 N"),
    bonded(loads=force("12.3450 N")),
    welded(SOUND, constant(0.125, 0, "1e8"), constant("1.250", 0, "1e8")),
    welded("stress_max: -10 MPa, stress_min: -100 MPa, cycles: 1e6"),
    curve(),
]


@pytest.mark.parametrize("text", ORDINARY, ids=range(len(ORDINARY)))
def test_an_ordinary_joint_gains_no_check(text):
    assert safeguards(text) == {}


def test_the_examples_gain_no_check():
    joints = cvcheck.check(EXAMPLES).joints
    assert joints
    assert not [each.rule for one in joints for each in one.checks if each.rule.startswith("plausibility.")]


def test_a_doubtful_point_is_placed_and_both_readings_are_offered():
    (doubt,) = (each for each in checked(bonded(loads=force("12.500 N"))).checks if each.doubt)
    assert doubt.location.line == 11
    assert doubt.message.endswith("Write 12.5 N or 12500 N.")


def test_a_company_can_change_a_limit():
    rules = [rule_file("parameters: {plausible_reliability_min: 0.4, plausible_cv_min: 0.07}")]
    assert safeguards(bonded(reliability_index=0.5), rules=rules) == {"cv": "warn"}


def test_the_safeguards_alone_give_no_verdict():
    binding = ("cohesive-failure", "cv", "dispersion", "retention", "cv-growth", "safety-factor", "strength")
    rules = rule_file(
        "overrides:\n" + "".join(f"  adhesive.{name}: {{enabled: false, reason: R}}\n" for name in binding)
    )
    assert checked(bonded(), rules=[rules]).verdict == "error"


def test_the_rules_meet_their_examples():
    assert main(["rules", "test", "plausibility-adhesive"]) == 0


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        ("KN/m2", ("stress", 1e-3)),
        ("KN/mm2", ("stress", 1e3)),
        ("KN/CM2", ("stress", 10)),
        ("MN/m2", ("stress", 1)),
        ("PSI", ("stress", 0.00689476)),
        ("Newtons", ("force", 1)),
        ("Newtons per square millimetre", ("stress", 1)),
        ("sq in", ("area", 645.16)),
        ("millistrain", ("strain", 1e-3)),
        ("mm/m", ("strain", 1e-3)),
        ("Micro-strain", ("strain", 1e-6)),
        ("キロニュートン", ("force", 1e3)),
    ],
)
def test_units_as_people_write_them(unit, expected):
    assert units.identify(unit) == pytest.approx(expected)


@pytest.mark.parametrize("unit", ["Nm", "NM", "kNm", "N m"])
def test_a_moment_is_no_length(unit):
    assert units.identify(unit) is None


@pytest.mark.parametrize("unit", ["kN/Mm2", "N/Mm²", "mPa"])
def test_a_letter_case_that_changes_the_size_is_refused(unit):
    with pytest.raises(UnreadableError) as raised:
        units.identify(unit)
    assert raised.value.code == "unit.letter-case"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Próbka;Siła (N);Naprężenie", "cp1250"),
        ("Wytrzymałość", "cp1250"),
        ("Vzorek;Napětí (MPa);Průřez", "cp1250"),
        ("Prüfkörper;Fläche (mm²);Volumen (mm³)", "cp1252"),
        ("Prøve;Styrke;cœur;così", "cp1252"),
        ("試験片,強度", "cp932"),
    ],
)
def test_code_pages(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(("mean", "status"), [("20 MPa", 0), ("100 MPa", 0), ("20 GPa", 1)])
def test_sizing_fails_on_an_impossible_strength_but_not_on_an_unlikely_one(mean, status, capsys):
    flags = ["--force", "200 N", "--type", "static", "--cv", "0.05", "--reliability-index", "1.5", "--retention", "0.7"]
    flags += ["--cv-growth", "1.2", "--temperature-retention", "0.8", "--safety-factor", "1.5"]
    assert main(["size", "--strength", mean, *flags]) == status
    assert ("plausibility.strength" in capsys.readouterr().out) == bool(status)


@pytest.mark.parametrize(
    ("right", "slipped", "rule"),
    [
        ("40 MPa", "40 ksi", "limit-above-validity"),
        ("150 MPa", "150 GPa", "valid-range"),
        ("stress_ratio_max: 0.1", "stress_ratio_max: 10", "valid-ratio"),
    ],
)
def test_a_slip_in_the_limits_of_a_curve_warns(right, slipped, rule):
    assert safeguards(curve().replace(right, slipped)) == {rule: "warn"}


def test_a_point_that_may_group_thousands_warns_in_a_bonding_system():
    tests = "{values: [6.400 N, 6.100 N, 6.700 N, 6.300 N, 6.500 N], area: 1 mm2}"
    write("s.yaml", f"cvcheck_system: 1\nname: S\nstrength: {{tests: {tests}, cohesive_failure: 1}}\n")
    assert safeguards(bonded(strength=None, bonding_system="s.yaml"))["thousands-point"] == "warn"


@pytest.mark.parametrize(
    ("line", "warns"), [("Scale factor,0.01", True), ("Scale factor,1", False), ("Scale factor applied,0.01", False)]
)
def test_a_factor_above_a_sheet_of_results_warns(line, warns):
    write("t.csv", f"{line}\nid,strength (MPa)\n1,20.4\n2,19.9\n3,20.8\n4,20.1\n5,19.7\n")
    result = checked(bonded(strength="{tests: {file: t.csv, column: strength}, cohesive_failure: 1}"))
    assert with_status(result, "warn") == ["table.factor-not-applied"] * warns
