"""A bond's evidence against its service. All data is made up."""

import pytest

from cvcheck.base.language import localise
from cvcheck.engine.signoff import joint_state
from tests.helpers import bonded, check, checked, find, refused, with_status, write
from tests.materials.adhesive.test_oven import specification

MEANS = {-40: 8, -20: 18, 40: 17, 60: 15, 80: 10}
"""By temperature. The unaged mean is 20 MPa."""


def three(mean):
    return [mean - 0.5, mean, mean + 0.5]


def listed(mean):
    return "[" + ", ".join(f"{each} MPa" for each in three(mean)) + "]"


def named(means):
    return "{tests: {" + ", ".join(f"{name}: {listed(mean)}" for name, mean in means.items()) + "}}"


INLINE = named({f"{celsius} °C": mean for celsius, mean in MEANS.items()})


def place(name, low, high, more=""):
    return f"{{name: {name}, min_temperature: {low} °C, max_temperature: {high} °C{more}}}"


def serving(low, high, more="", **changes):
    return bonded(environment="Here", **changes) + f"environments: [{place('Here', low, high, more)}]\n"


@pytest.mark.parametrize(
    ("low", "high", "mean", "is_spanned"),
    [
        (-10, 50, 15, True),
        (-20, 40, 17, True),
        (-21, 40, 8, True),
        (23, 23, 20, True),
        (30, 61, 10, True),
        (30, 81, 10, False),
        (-41, 20, 8, False),
    ],
)
@pytest.mark.parametrize("form", ["inline", "by"])
def test_the_series_inside_the_range_and_the_nearest_beyond_each_end_count(form, low, high, mean, is_spanned):
    rows = [f"{celsius},{each}\n" for celsius, its_mean in MEANS.items() for each in three(its_mean)]
    write("t.csv", "温度 (℃),Strength (MPa)\n" + "".join(rows))
    temperature = INLINE if form == "inline" else "{tests: {file: t.csv, column: Strength, by: 温度}}"
    joint = checked(serving(low, high, temperature=temperature))
    assert joint.values["temperature_retention"] == pytest.approx(mean / 20)
    assert find(joint, "adhesive.temperature-range").status == ("pass" if is_spanned else "fail")


def test_joints_that_share_the_jobs_coupons_each_have_their_own_environment():
    rows = [f"E,temperature,{t},wet,{each},\n" for t, mean in MEANS.items() for each in three(mean)]
    rows += [f"E,aged,,,{each},{share}\n" for each, share in zip(three(16), (80, 39, 80), strict=True)]
    write("c.csv", "system,series,temperature (°C),condition,strength (MPa),cohesive_failure (%)\n" + "".join(rows))
    joints = [
        f"{{id: {name}, environment: {name}, material_class: adhesive, bonding_system: E, bond_area: 400 mm2,"
        " reliability_index: 1.5, safety_factor: 1.5, loads: [{name: W, type: static, force: 200 N}]}"
        for name in ("Cabin", "Deck")
    ]
    cabin, deck = check(
        f"cvcheck: 1\nenvironments: [{place('Cabin', 10, 40)}, {place('Deck', -10, 70)}]\ncoupons: {{file: c.csv}}\n"
        "bonding_systems: [{name: E, strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}}]\n"
        f"joints: [{', '.join(joints)}]\n"
    ).joints
    assert [each.values["temperature_retention"] for each in (cabin, deck)] == pytest.approx([0.85, 0.5])
    assert "these series: 23 °C / -20 °C, wet / 40 °C, wet." in localise(cabin.statements[0])
    assert find(deck, "adhesive.aged-cohesive-failure").value == pytest.approx(0.39)


def test_a_series_whose_name_is_no_temperature_counts_and_spans_nothing():
    joint = checked(serving(10, 20, temperature=named({"hot": 12, "80 °C": 10})))
    assert (joint.values["temperature_retention"], joint.verdict) == (pytest.approx(0.6), "pass")
    assert with_status(checked(serving(10, 40, temperature=named({"hot": 12}))), "fail") == [
        "adhesive.temperature-range"
    ]


def test_a_series_may_be_named_in_another_unit():
    joint = checked(serving(10, 60, temperature=named({"140 °F": 15, "353.15 K": 10})))
    assert (joint.values["temperature_retention"], joint.verdict) == (pytest.approx(0.75), "pass")


@pytest.mark.parametrize(("other", "warns"), [("23 °C", True), ("24 °C", False), ("hot", False)])
def test_cold_series_alone_warn(other, warns):
    joint = checked(bonded(temperature=named({"-20 °C": 18, other: 17})))
    assert ("adhesive.hot-series" in with_status(joint, "warn")) == warns


def test_a_joint_has_the_digest_that_version_0_2_0_gave_it():
    joint = checked(bonded(temperature=INLINE))
    assert joint_state(joint.joint, joint.program).design == "82c4f88eac043e4f"


LOADS = (
    "[{name: A, type: static, force: 100 N}, {name: B, type: static, force: 60 N, permanent: true},"
    " {name: C, type: static, force: 30 N, permanent: false}, {name: D, type: high_cycle, force: 20 N}]"
)


def test_creep_sums_the_static_loads_that_may_last():
    creep = find(checked(bonded(creep_strength="0.9 MPa", loads=LOADS)), "adhesive.creep")
    assert (creep.value, creep.limit) == pytest.approx((160 / 400, 0.9 / 1.5))


def test_an_items_weight_lasts():
    keys = {"bond_area": None, "loads": None, "bond": "{width: 60 mm, length: 40 mm, stiff_foot: true}"}
    keys |= {"item": "{mass: 10 kg, mounted_on: ceiling, at: {z: 80 mm}}", "creep_strength": "0.06 MPa"}
    joint = checked(serving(10, 40, ", vertical_acceleration: 0.1 g, horizontal_acceleration: 0.1 g", **keys))
    assert find(joint, "adhesive.creep").value == pytest.approx(98.0665 / 2400)
    assert with_status(joint, "fail") == ["adhesive.creep"]


def asked(**changes):
    return [item.name for item, _ in checked(bonded(**changes)).review]


def test_creep_is_asked_where_a_load_lasts_and_nothing_checks_it():
    assert "creep" in asked()
    assert "creep" not in asked(creep_strength="1 MPa")
    assert "creep" not in asked(loads="[{name: C, type: static, force: 30 N, permanent: false}]")


@pytest.mark.parametrize(("overlap", "is_asked"), [(12.5, False), (13, True)])
def test_a_lap_longer_than_its_coupons_is_asked_about(overlap, is_asked):
    sheet = "{thickness: 2 mm, modulus: 70 GPa}"
    rest = f"bond_line: 0.2 mm, shear_modulus: 1 GPa, adherends: [{sheet}, {sheet}]"
    strength = f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {{overlap: 12.5 mm, {rest}}}}}"
    assert ("single-lap" in asked(strength=strength, lap=f"{{overlap: {overlap} mm, {rest}}}")) == is_asked


def in_an_oven_and(more, service="", **keys):
    return (
        specification(service=service, **keys)
        + f"    environment: Here\nenvironments: [{place('Here', 10, 40, more)}]\n"
    )


@pytest.mark.parametrize(
    ("more", "service", "years", "celsius"),
    [
        (", service_life: 25 years", "", 25, 40),
        (", service_life: 25 years, ageing_temperature: 30 °C", "", 25, 30),
        (
            ", service_life: 25 years, ageing_temperature: 30 °C",
            "service_life: 9 years, service_temperature: 35 °C",
            25,
            35,
        ),
        (", service_life: 25 years", "service_life: 30 years, service_temperature: 25 °C", 30, 40),
        ("", "service_life: 9 years", 9, 40),
    ],
)
def test_the_harsher_of_the_environment_and_the_ageing_serves_the_oven_model(more, service, years, celsius):
    found = checked(in_an_oven_and(more, service)).values
    typed = checked(specification(service=f"service_life: {years} years, service_temperature: {celsius} °C")).values
    assert (found["service_life"], found["service_temperature"]) == (years * 8766, celsius)
    assert found["retention"] == typed["retention"]


def test_oven_tests_need_a_life_and_a_life_needs_no_oven_tests():
    assert refused(in_an_oven_and("")).code == "oven.service-missing"
    assert checked(serving(10, 40, ", service_life: 25 years")).verdict == "pass"


@pytest.mark.parametrize(("exposure", "warns"), [("indoor", False), ("outdoor", True)])
def test_oven_tests_alone_warn_unless_the_joint_is_indoors(exposure, warns):
    joint = checked(in_an_oven_and(f", service_life: 25 years, exposure: {exposure}"))
    assert ("adhesive.wet-ageing" in with_status(joint, "warn")) == warns
