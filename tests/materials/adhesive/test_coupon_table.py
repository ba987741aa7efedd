"""The job's table of coupons. All the data are made up."""

from statistics import fmean, stdev

import pytest

from cvcheck.rendering.report.groups import like_joints, sharing
from tests.helpers import bonded, check, checked, refused, write

HEAD = "system,series,condition,temperature (°C),strength (MPa),force (kN),area (mm2),cohesive_failure (%)"
UNAGED = [20.4, 19.1, 21.3, 20.8, 19.6, 20.1]
DRY, WET = [17.2, 16.1, 18.4, 15.9, 17.7], [14.2, 13.6, 14.5, 13.9, 14.1]
COLD, HOT = [19.0, 18.2, 19.9, 18.8, 19.3], [15.1, 14.4, 15.9, 14.8, 15.3]


def rows(series, values, condition="", degrees="", share="", system="Epoxy"):
    return [f"{system},{series},{condition},{degrees},{value},,,{share}" for value in values]


FRESH, AGED = rows("unaged", UNAGED, share=90), rows("aged", DRY, "dry") + rows("aged", WET, "wet")
WARM = rows("temperature", COLD, degrees=-20) + rows("temperature", HOT, degrees=60)


def job(lines, systems="{name: Epoxy}", users=("Epoxy",)):
    write("c.csv", "\n".join([HEAD, *lines]) + "\n")
    bare = {"strength": None, "ageing": None, "temperature": None}
    joints = [bonded(id=f"J{n}", bonding_system=name, **bare).partition("joints:\n")[2] for n, name in enumerate(users)]
    return f"cvcheck: 1\nbonding_systems: [{systems}]\ncoupons: {{file: c.csv}}\njoints:\n{''.join(joints)}"


def test_the_worst_series_of_each_kind_governs():
    in_forces = "Epoxy,unaged,,23,,6.25,312.5,80"
    result, unaged = checked(job([*FRESH, in_forces, *AGED, *WARM])), [*UNAGED, 20.0]
    cv = stdev(unaged) / fmean(unaged)
    expected = {
        "mean_strength": fmean(unaged),
        "cv": cv,
        "cohesive_failure": 0.8,
        "retention": fmean(WET) / fmean(unaged),
        "cv_growth": stdev(DRY) / fmean(DRY) / cv,
        "temperature_retention": fmean(HOT) / fmean(unaged),
    }
    assert {name: result.values[name] for name in expected} == pytest.approx(expected)
    assert [part.name for part in result.parts("series")] == ["unaged", "aged: dry", "aged: wet", "-20 °C", "60 °C"]
    assert not result.joint.inputs.warnings


def test_the_series_may_be_named_in_japanese():
    text = "\n".join(FRESH + AGED + WARM)
    for english, japanese in ((",unaged", ",初期"), (",aged", ",劣化後"), (",temperature", ",温度")):
        text = text.replace(english, japanese)
    assert checked(job([text])).values["retention"] == pytest.approx(fmean(WET) / fmean(UNAGED))
    assert len(checked(job([text, "Epoxy,製造,,,20,,,"])).parts("lot")) == 1


def test_a_system_declares_what_it_has_no_rows_for():
    system = "{name: Epoxy, strength: {cohesive_failure: 75 %}, ageing: {retention: 0.6, cv_growth: 1.3}}"
    values = checked(job(rows("unaged", UNAGED) + WARM, system)).values
    assert (values["cohesive_failure"], values["retention"]) == (0.75, 0.6)
    assert values["mean_strength"] == pytest.approx(fmean(UNAGED))


def test_a_file_still_needs_its_strength():
    write("s.yaml", "cvcheck_system: 1\nname: S\nstrength: {cohesive_failure: 75 %}\n")
    problems = check(bonded(strength=None, bonding_system="s.yaml")).problems
    assert {problem.code for problem in problems} == {"schema.missing-key"}


@pytest.mark.parametrize(
    ("first", "code"),
    [
        ("Epoxy,temperature,,,20,,,", "coupons.no-temperature"),
        ("Epoxy,aged,dry,,,5,,", "coupons.no-result"),
        ("Epoxy,aged,dry,,17,5,312.5,", "coupons.strength-contradicted"),
        ("Epoxy,unaged,,,20,,,", "coupons.no-cohesive-failure"),
        ("Epoxy,aged,salt,,17,,,", "coupons.too-few"),
    ],
)
def test_a_faulty_row_is_reported_once_at_its_line(first, code):
    (problem,) = check(job([first, *FRESH, *AGED, *WARM], users=["Epoxy"] * 210)).problems
    assert (problem.code, problem.location.file, problem.location.line) == (code, "c.csv", 2)


@pytest.mark.parametrize(
    ("lines", "declared", "code"),
    [
        (FRESH + AGED + WARM, "temperature: {retention: 0.9}", "coupons.declared-too"),
        (FRESH + AGED + WARM, "strength: {mean: 30 MPa, cv: 0.05}", "coupons.declared-too"),
        (FRESH + AGED + WARM, "strength: {cohesive_failure: 99 %}", "coupons.cohesive-failure-twice"),
        (FRESH + WARM, "", "coupons.no-rows"),
        (FRESH + WARM, "ageing: {service_life: 20 years}", "coupons.no-rows"),
        (AGED + WARM, "strength: {cohesive_failure: 99 %}", "coupons.no-rows"),
        (FRESH + rows("aged", UNAGED) + WARM, "", "coupons.aged-are-unaged"),
        (FRESH + rows("aged", COLD + WET) + WARM, "", "coupons.separate-groups"),
    ],
)
def test_a_system_that_cannot_be_judged(lines, declared, code):
    assert refused(job(lines, f"{{name: Epoxy, {declared}}}")).code == code


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ([*FRESH, "Epoxy,unaged,wet,,20,,,90", *AGED, *WARM], "coupons.unaged-conditions"),
        ([*FRESH, "Epoxy,unaged,,-20,20,,,90", *AGED, *WARM], "coupons.unaged-not-at-room"),
        (FRESH + rows("aged", DRY[:3], "", 40) + rows("aged", DRY[3:], "", 80) + WARM, "coupons.aged-temperatures"),
        (FRESH + AGED + rows("temperature", UNAGED, degrees=60), "coupons.temperature-is-unaged"),
    ],
)
def test_rows_are_not_pooled_in_silence(lines, code):
    assert [problem.code for problem in checked(job(lines)).joint.inputs.warnings] == [code]


def test_a_system_with_the_rows_of_another_warns_once():
    lines = FRESH + AGED + WARM
    copied = [line.replace("Epoxy", "Acrylic") for line in lines]
    result = check(job(lines + copied, "{name: Epoxy}, {name: Acrylic}", ["Epoxy", "Acrylic"]))
    codes = [[problem.code for problem in each.joint.inputs.warnings] for each in result.joints]
    assert codes == [[], ["coupons.same-as-another-system"]]


def test_named_systems_are_groups_of_their_own_and_share_no_size():
    blocks = "strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}, ageing: {retention: 0.7, cv_growth: 1.2}"
    systems = ", ".join(f"{{name: {name}, {blocks}, temperature: {{retention: 0.7}}}}" for name in "AB")
    groups = like_joints(check(job([], systems, "ABA").replace("coupons: {file: c.csv}\n", "")).joints)
    assert [[joint.id for joint in group.joints] for group in groups] == [["J0", "J2"], ["J1"]]
    qualified = sharing(groups[0]).qualified
    assert "cohesive_failure" in qualified
    assert "bond_area" not in qualified
