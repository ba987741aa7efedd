"""Slips in loads that are written one row each. A warning is due just where the mended joint would fail."""

import math

import pytest

from tests.helpers import bonded, checked, find, rule_file, with_status, write

STATIC = 20 * 0.7 * (1 - 4.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5
CYCLIC = STATIC / 2
PAD = "width: 60 mm, length: 40 mm"
ARM = ", at: {z: 60 mm}"


def design(*loads, bond=None):
    listed = "[" + ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads, 1)) + "]"
    if bond is None:
        return bonded(loads=listed)
    return bonded(bond_area=None, bond=f"{{{bond}, stiff_foot: true}}", loads=listed)


def weight(kg, at=ARM, down="{y: -1 g}", permanent=", permanent: true"):
    return f"type: static, mass: {kg} kg, acceleration: {down}{at}{permanent}"


def as_force(newtons, at=ARM):
    return f"type: static, force: {{y: -{newtons} N}}{at}, permanent: true"


def shaken(kg, at=ARM, by="{y: 1 g}"):
    return f"type: high_cycle, mass: {kg} kg, acceleration: {by}{at}"


def warnings(*loads, bond=PAD):
    result = checked(design(*loads, bond=bond))
    assert result.verdict == "pass"
    return with_status(result, "warn")


def on_the_arm(kg):
    """The utilisation of the pad under a mass at 1 g along y, 60 mm from the base."""
    return kg * 9.80665 / 2400 * math.hypot(6 * 60 / 40, 1) / CYCLIC


@pytest.mark.parametrize(
    ("loads", "kg"),
    [
        ([shaken(18)], 36),
        ([weight(18), shaken(18, "")], 36),
        ([weight(18, ""), shaken(18)], 36),
        ([weight(18), shaken(1.8)], 36),
        ([weight(1.8), shaken(18)], 36),
        ([weight(18, down="{y: -1 m/s2}"), shaken(18)], 36),
        ([weight(18, permanent=", permanent: false"), shaken(18)], 36),
        ([weight(18, permanent=""), shaken(18, "")], 36),
        ([weight(18, "", "1 g"), shaken(18)], 36),
        ([weight(18), shaken(18, "", "1 g")], 36),
        ([as_force(18), shaken(18)], 36),
        ([as_force(177, ""), shaken(18)], 36),
        ([as_force(18 * 9.80665), shaken(18, "")], 36),
        ([shaken(18) + ", permanent: true"], 36),
        ([shaken(18), shaken(18, by="{x: 1 g}") + ", permanent: false"], 36),
        ([shaken(10), shaken(8) + ", with: [L1]"], 36),
        ([weight(10), weight(8), shaken(18, "")], 36),
        ([weight(18), shaken(18, by="{y: 0.1 g}"), shaken(0.018)], 36),
        ([weight(18), shaken(18, by="{y: 0.1 g}"), shaken(18, "")], 36),
        ([shaken(12, by="{y: 0.1 g}"), f"type: high_cycle, force: {{y: {24 * 9.80665} N}}{ARM}"], 36),
        ([shaken(18, "", "{y: 1.1 g}") + ", permanent: true", shaken(18)], 18 * 2.1),
    ],
)
def test_a_weight_that_does_not_match_warns_with_the_mended_utilisation(loads, kg):
    result = checked(design(*loads, bond=PAD))
    assert (result.verdict, with_status(result, "warn")) == ("pass", ["adhesive.weight"])
    assert find(result, "adhesive.weight").value == pytest.approx(on_the_arm(kg))


@pytest.mark.parametrize(
    "loads",
    [
        [weight(14), shaken(14)],
        [as_force(140), shaken(14)],
        [as_force(200), shaken(8)],
        [shaken(14, by="{y: 2 g}") + ", permanent: true"],
        [weight(14, permanent=""), shaken(14)],
        [weight(14, permanent=""), shaken(14) + ", with: [L1]"],
        [weight(20, down="{y: -1 g}"), weight(4, ", at: {z: 30 mm}"), shaken(4, ", at: {z: 30 mm}")],
        [weight(10), weight(4), shaken(14)],
        [weight(14), shaken(10), shaken(4) + ", with: [L2]"],
        [weight(14), "type: high_cycle, mass: 14 kg, acceleration: {y: 1 g}, moment: {x: -8.2 N·m}"],
    ],
)
def test_a_sound_joint_near_its_limit_gains_nothing(loads):
    result = checked(design(*loads, bond=PAD))
    assert (result.verdict, with_status(result, "warn")) == ("pass", [])
    assert not {"unmatched_loads", "undecided_stress"} & result.values.keys()
    assert not any(part.offered for part in result.joint.inputs.parts["load"])


def test_a_slip_that_changes_no_verdict_is_let_be():
    assert warnings(shaken(14)) == warnings(weight(14), shaken(14, "")) == warnings(weight(1.4), shaken(14)) == []
    assert warnings(weight(18, "", "{z: -1 g}"), shaken(18)) == []  # on a floor, the height adds nothing to a weight


def test_gravity_is_along_the_worst_axis_unless_another_weight_shows_it():
    assert warnings(shaken(18)) == ["adhesive.weight"]
    assert warnings(weight(1, "", "{z: -1 g}"), shaken(18)) == []
    assert warnings(weight(1, ""), shaken(18)) == ["adhesive.weight"]


def test_the_warning_names_the_load_and_the_columns():
    missing = find(checked(design(shaken(18), bond=PAD)), "adhesive.weight").message
    differs = find(checked(design(weight(18), shaken(18, ""), bond=PAD)), "adhesive.weight").message
    assert "The mass of L1 is shaken, but no weight" in missing
    assert "The mass of L2 and its weight differ" in differs


def test_a_joint_that_fails_or_warns_already_is_told_once():
    assert with_status(checked(design(shaken(40), bond=PAD)), "warn") == []
    assert warnings(weight(17, permanent=""), shaken(18)) == ["adhesive.loads-together"]


VIBRATION = "type: high_cycle, force: 300 N"
BLANK = "type: static, force: 200 N"
SMALL = "type: static, force: 10 N, permanent: true"


@pytest.mark.parametrize(
    ("loads", "newtons"),
    [
        ([BLANK, VIBRATION + ", permanent: false"], 500),
        ([SMALL, VIBRATION, BLANK], 510),
        ([SMALL, VIBRATION, BLANK + ", with: [L1]"], 510),
        ([SMALL, VIBRATION, "type: static, force: 100 N", "type: static, force: 100 N"], 510),
        ([SMALL, VIBRATION, BLANK, "type: static, force: 600 N, permanent: false"], 510),
        ([SMALL, VIBRATION, "type: static, force: 100 N"], None),
        ([SMALL, VIBRATION, BLANK + ", permanent: false"], None),
        ([SMALL, VIBRATION, BLANK + ", with: []"], None),
        ([SMALL, VIBRATION, BLANK, "type: high_cycle, force: 9 N, with: [L3]"], None),
    ],
)
def test_a_static_load_that_may_be_permanent(loads, newtons):
    result = checked(design(*loads))
    found = [(each.value, each.limit) for each in result.checks if each.status == "warn"]
    assert result.verdict == "pass"
    assert found == ([pytest.approx((newtons / 400, CYCLIC))] if newtons else [])
    assert with_status(result, "warn") == (["adhesive.loads-together"] if newtons else [])


def test_a_load_given_by_its_mass_may_be_as_small_as_it_likes():
    light = [weight(0.005), shaken(0.005)]
    assert warnings(*light) == []
    assert warnings(*light, "type: high_cycle, force: 0.26 N") == ["plausibility.utilisation"]


def test_a_company_may_set_a_least_mass():
    rules = rule_file("parameters: {plausible_mass_min: 0.05}\n")
    assert with_status(checked(design(weight(0.049, "", "1 g")), rules=[rules]), "warn") == ["plausibility.mass"]


def test_rules_that_lack_the_inputs_go_without_them():
    """As those of an old package do."""
    rules = write("own.yaml", "cvcheck_rules: 1\nname: own\nextends: [adhesive]\n")
    assert "unmatched_loads" not in checked(design(shaken(18), bond=PAD), rules=[rules]).values


def test_a_company_keeps_a_name_that_the_mend_uses():
    rules = rule_file("fields: [{name: unweighed_mass, per: load, type: number, title: Own, applies_to: [adhesive]}]\n")
    result = checked(design(shaken(18) + ", unweighed_mass: 1", bond=PAD), rules=[rules])
    assert find(result, "adhesive.weight").value == pytest.approx(on_the_arm(36))


def test_an_item_has_its_weight_already():
    motion = "vertical_acceleration: 0.1 g, horizontal_acceleration: 0.1 g"
    deck = f"{{name: Deck, min_temperature: 0 °C, max_temperature: 40 °C, {motion}}}"

    def fitted(kg, *loads):
        listed = "[" + ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads)) + "]"
        item = f"{{mass: {kg} kg, mounted_on: wall, at: {{z: 60 mm}}}}"
        keys = {"bond_area": None, "bond": f"{{{PAD}, stiff_foot: true}}", "loads": listed if loads else None}
        result = checked(f"{bonded(item=item, environment='Deck', **keys)}\nenvironments: [{deck}]\n")
        assert result.verdict == "pass"
        return with_status(result, "warn")

    assert fitted(0.005) == fitted(5, shaken(18)) == fitted(5, "type: static, force: 4000 N, at_sea: false") == []
    assert fitted(5, "type: static, force: 1500 N", "type: high_cycle, force: 1500 N") == ["adhesive.loads-together"]
