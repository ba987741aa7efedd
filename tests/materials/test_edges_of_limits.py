"""Whole joints just inside and just outside each safeguard. The limits are those that the manual states.

tests/mutation/coefficients.py runs this file for each changed coefficient, so each test checks its joints in one run.
"""

import math

import pytest

from tests.helpers import bonded, check, checked, constant, find, joint, rule_file, strength, welded, write

ABOVE, BELOW, TINY = 1.0001, 0.9999, 1e-4
ALLOWABLE = 20 * 0.7 * (1 - 3 * 1.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5
"""Of a static load on `bonded()`, by [HR] eq. 6."""


def checked_together(*texts, **options):
    """The joints of several specifications, in order."""
    bodies = [text.split("\n", 3)[3] for text in texts]
    listed = "".join(f"  - id: J{number}\n{body}" for number, body in enumerate(bodies))
    result = check(f"cvcheck: 1\njoints:\n{listed}", **options)
    assert result.problems == ()
    return result.joints


def statuses(result, rule):
    return [each.status for each in result.checks if each.rule == rule]


def assert_edges(edges):
    """Each edge is a rule, a joint to which it does not apply, and one of which it warns."""
    results = iter(checked_together(*(text for _, *pair in edges for text in pair)))
    found = [(rule, statuses(next(results), rule), statuses(next(results), rule)) for rule, _, _ in edges]
    assert found == [(rule, [], ["warn"]) for rule, _, _ in edges]


def between(rule, design, least=None, greatest=None):
    ends = [(end, end * beyond) for end, beyond in ((least, BELOW), (greatest, ABOVE)) if end is not None]
    return [(rule, design(f"{inside:.10f}"), design(f"{outside:.10f}")) for inside, outside in ends]


def loaded(*loads, **changes):
    listed = ", ".join(f"{{name: L{number}, type: static, {load}}}" for number, load in enumerate(loads))
    return bonded(loads=f"[{listed}]", **changes)


def shaped(*loads, bond="width: 20 mm, length: 20 mm", **changes):
    return loaded(*loads or ["force: 200 N"], bond_area=None, bond=f"{{{bond}, stiff_foot: true}}", **changes)


def on_an_arm(at):
    return shaped(f"force: {{y: 100 N}}, at: {{{at}}}")


def test_masses_and_lengths():
    edges = [
        *between("plausibility.acceleration", lambda a: loaded(f"mass: 90 kg, acceleration: {a} m/s2"), 0.1),
        *between("plausibility.bond-diameter", lambda mm: shaped(bond=f"diameter: {mm} mm"), 2, 5000),
        *between("plausibility.bond-sides", lambda mm: shaped(bond=f"width: {mm} mm, length: 20 mm"), 2, 5000),
        *between("plausibility.bond-sides", lambda mm: shaped(bond=f"width: 20 mm, length: {mm} mm"), 2, 5000),
        ("plausibility.lever-arm", on_an_arm("z: 0 mm"), on_an_arm(f"z: {TINY} mm")),
    ]
    for axis in ("x: ", "y: ", "z: ", "x: -", "y: -", "z: -"):
        edges += between("plausibility.lever-arm", lambda mm, axis=axis: on_an_arm(f"{axis}{mm} mm"), 2, 5000)
    assert_edges(edges)


def test_an_unlikely_lever_arm_is_shown_its_length():
    (result,) = checked_together(on_an_arm("x: 2 m, y: -3 m, z: 6 m"))
    assert find(result, "plausibility.lever-arm").value == pytest.approx(7000)


def lap(overlap=12.5, bond_line=0.3, shear=400, t1=2, t2=2, e1=70_000, e2=70_000):
    adherends = f"[{{thickness: {t1} mm, modulus: {e1} MPa}}, {{thickness: {t2} mm, modulus: {e2} MPa}}]"
    return f"{{overlap: {overlap} mm, bond_line: {bond_line} mm, shear_modulus: {shear} MPa, adherends: {adherends}}}"


def lapped(side, key):
    """A design in which one value of the joint's lap, or of the coupons', is open."""

    def design(value):
        laps = {"joint": lap(), "coupon": lap(), side: lap(**{key: value})}
        coupons = f"{{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {laps['coupon']}}}"
        return bonded(bond_area="4000 mm2", lap=laps["joint"], strength=coupons)

    return design


def test_each_value_of_each_lap():
    edges = [
        *between("plausibility.overlap", lapped("joint", "overlap"), 2, 5000),
        *between("plausibility.coupon-overlap", lapped("coupon", "overlap"), 2, 100),
        *between("plausibility.shear-strain", lapped("coupon", "shear"), 20 / 10),
    ]
    for side in ("joint", "coupon"):
        edges += between("plausibility.bond-line", lapped(side, "bond_line"), 0.02, 20)
        edges += between("plausibility.shear-modulus", lapped(side, "shear"), 0.2, 10_000)
        edges += between("plausibility.same-adhesive", lapped(side, "shear"), 400 / 2, 400 * 2)
        for number in "12":
            edges += between("plausibility.adherend-thickness", lapped(side, f"t{number}"), 0.1, 200)
            edges += between("plausibility.adherend-modulus", lapped(side, f"e{number}"), 500, 700_000)
    assert_edges(edges)


def test_loads_that_fail_only_together():
    def halves(share):
        return loaded(*[f"force: {share * ALLOWABLE * 200:.6f} N"] * 2)

    assert_edges([("adhesive.loads-together", halves(BELOW), halves(ABOVE))])


def test_a_static_load_that_fails_a_case_only_if_it_is_permanent():
    for said in (
        ("", ", permanent: true", ", permanent: false"),
        ("", ", with: [L2, L3]", ", permanent: false", ", permanent: false"),
    ):
        forces = [f"force: {share * ALLOWABLE * 400 / len(said):.6f} N" for share in (BELOW, ABOVE)]
        below, above = checked_together(*(loaded(*(force + each for each in said)) for force in forces))
        assert "undecided_stress" not in below.values
        assert find(above, "adhesive.loads-together").value == pytest.approx(ABOVE * ALLOWABLE)


def test_a_light_mass_beside_a_force_that_is_nothing_or_next_to_nothing():
    light = "mass: 1 g, acceleration: 1 g"
    assert_edges([("plausibility.utilisation", loaded(light, "force: 0 N"), loaded(light, "force: 1 N"))])


def peak(bond, force, arm):
    """By elementary statics, for a rectangle (b, l) or a circle (d,)."""
    (fx, fy, fz), (x, y, z) = force, arm
    mx, my, mz = abs(y * fz - z * fy), abs(z * fx - x * fz), abs(x * fy - y * fx)
    if len(bond) == 1:
        area, modulus = math.pi * bond[0] ** 2 / 4, math.pi * bond[0] ** 3 / 32
        return math.hypot(fz / area + math.hypot(mx, my) / modulus, math.hypot(fx, fy) / area + mz / modulus / 2)
    width, length = bond
    area = width * length
    twist = 6 * mz / (area * (width**2 + length**2))
    shear = math.hypot(fx / area + twist * length, fy / area + twist * width)
    return math.hypot((fz + 6 * mx / length + 6 * my / width) / area, shear)


@pytest.mark.parametrize(("bond", "keys"), [((60, 40), "width: 60 mm, length: 40 mm"), ((50,), "diameter: 50 mm")])
def test_a_shaken_mass_that_fails_only_with_its_weight(bond, keys):
    """The weight is missing, beside a tiny one that shows the vertical. Or the arm is on one of the two rows only."""
    arm, at, g = (30, 20, 50), "at: {x: 30 mm, y: 20 mm, z: 50 mm}", 9.80665
    shake, shaken = (1, 2, 3), "type: high_cycle, acceleration: {x: 1 m/s2, y: 2 m/s2, z: 3 m/s2}"

    def design(*loads):
        listed = ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads))
        return bonded(bond_area=None, bond=f"{{{keys}, stiff_foot: true}}", loads=f"[{listed}]")

    edges = []
    for axis in "xyz":
        down = [g * (axis == each) for each in "xyz"]
        weight = f"type: static, acceleration: {{{axis}: 1 g}}, permanent: true"
        most = ALLOWABLE / 2 / (peak(bond, shake, arm) + peak(bond, down, arm))
        masses = [f"mass: {most * share:.8f} kg" for share in (BELOW, ABOVE)]
        blank = weight.removesuffix(", permanent: true")
        for loads in (
            (f"{weight}, mass: 0.01 g", f"{shaken}, MASS, {at}"),
            (f"{weight}, MASS, {at}", f"{shaken}, MASS"),
            (f"{blank}, MASS, {at}", f"{shaken}, MASS"),
            (f"{blank}, MASS", f"{shaken}, MASS, {at}"),
            (f"{blank}, MASS, {at}", f"{shaken}, MASS, with: [L0]"),
            (f"{blank}, MASS", f"{shaken}, MASS, {at}, with: [L0]"),
        ):
            edges.append(("adhesive.weight", *(design(*loads).replace("MASS", kg) for kg in masses)))
    assert_edges(edges)
    assert find(checked_together(edges[0][2])[0], "adhesive.weight").limit == 1


def test_a_shaped_bond_with_little_or_no_allowable_strength_fails():
    """The aged dispersion coefficient is 1 − 3 · 2 · 1.2 · Cv."""
    designs = [shaped(reliability_index=2, strength=strength(f"{(1 - left) / 7.2:.12f}")) for left in (TINY, -TINY)]
    little, none = checked_together(*designs)
    assert statuses(little, "adhesive.strength") == statuses(none, "adhesive.strength") == ["fail"]
    assert little.verdict == none.verdict == "fail"
    assert little.parts()[0].values["required_area"] == pytest.approx(200 / (20 * 0.7 * TINY * 0.7 * 0.5 / 1.5))


def test_only_a_bond_that_fails_is_told_to_grow():
    passing, failing = checked_together(*(shaped(f"force: {used * ALLOWABLE * 400:.6f} N") for used in (BELOW, ABOVE)))
    assert "bond_enlargement" not in passing.values
    assert failing.values["bond_enlargement"] == pytest.approx(ABOVE)


def test_a_formula_that_leaves_out_the_least_lever_arm_fails():
    rules = rule_file("overrides: {applied_stress: {formula: force / bond_area}}")
    (result,) = checked_together(on_an_arm("z: 0.1 mm"), rules=[rules])
    assert statuses(result, "adhesive.lever-arm") == ["fail"]


def test_the_least_opposed_terms_of_a_moment_are_noted():
    loads = [f"force: {{y: 0.1 N, z: {z} N}}, at: {{y: 2 mm, z: 2 mm}}" for z in (-TINY, 0, TINY)]
    assert [len(each.statements) for each in checked_together(*map(shaped, loads))] == [0, 0, 1]


def test_the_least_applied_moment_is_noted_if_it_opposes_and_cannot_be_left_out():
    loads = [f"force: {{z: 0.1 N}}, at: {{y: 2 mm}}, moment: {{x: {x} N mm}}" for x in (TINY, 0, -TINY)]
    assert [len(each.statements) for each in checked_together(*map(shaped, loads))] == [0, 0, 1]
    rules = rule_file("overrides: {moment_x: {formula: abs(arm_y * force_z)}}")
    (result,) = checked_together(shaped(loads[0]), rules=[rules])
    assert statuses(result, "adhesive.omitted-moment") == ["fail"]


def aged(life="20 years", celsius=25, energy=0.7, hottest=70):
    """A joint on oven tests whose cell means lie on the model, with this activation energy."""
    rows = ["Oven (°C),Time (h),Strength (N)"]
    for oven, hours in [(50, 0), (50, 400), (50, 2500), (float(hottest), 400), (float(hottest), 2500)]:
        loss = 0.002 * math.sqrt(hours) * math.exp(energy * (11605 / 323.15 - 11605 / (oven + 273.15)))
        rows += [f"{oven},{hours},{900 * math.exp(scatter - loss):.8f}" for scatter in (-0.04, -0.01, 0.01, 0.04)]
    file = write(f"oven-{energy}-{hottest}.csv", "\n".join(rows) + "\n")
    tests = f"{{file: {file}, column: Strength, time_column: Time, temperature_column: Oven}}"
    return bonded(ageing=f"{{accelerated: {tests}, service_life: {life}, service_temperature: {celsius} °C}}")


def test_service_conditions_and_ovens():
    assert_edges(
        [
            *between("adhesive.service-life-likely", lambda years: aged(life=f"{years} years"), 1, 100),
            *between("adhesive.service-temperature-likely", lambda celsius: aged(celsius=celsius), greatest=200),
            ("adhesive.service-temperature-likely", aged(celsius=0), aged(celsius=-TINY)),
            *between("adhesive.service-above-oven", lambda celsius: aged(celsius=celsius), greatest=70),
            *between("adhesive.oven-temperature-likely", lambda hot: aged(energy=0.1, hottest=hot), greatest=300),
            ("adhesive.ageing-energy", aged(energy=-0.002), aged(energy=0.002)),
        ]
    )


def test_the_oven_model_at_its_extremes():
    positive, negative, scorched = checked_together(aged(energy=0.002), aged(energy=-0.002), aged(celsius=150))
    assert [statuses(each, "adhesive.ageing-fit") for each in (positive, negative)] == [["pass"], ["fail"]]
    assert positive.values["oven_fit_ratio"] == pytest.approx(0, abs=1e-6)
    assert scorched.values["retention"] == 0


def test_loads_of_few_cycles_beside_cyclic_ones():
    """The proof stress of the base metal is 175 MPa."""
    dead, wave = "stress_max: 100 MPa, stress_min: 0 MPa, cycles: {}", constant(80, 0, 1e5)
    still = "history: [90 MPa, 90 MPa, 90 MPa], repeats: 1"
    rare = f"spectrum: [{{stress_range: 80 MPa, cycles: {TINY}}}], stress_ratio: 0"
    once, gentle = dead.format(1), constant(5, 0, 1e5)
    assert_edges(
        [
            ("fatigue.dead-load", welded(dead.format(10.01), wave), welded(dead.format(10), wave)),
            ("fatigue.dead-load", welded(once, once, still), welded(once, rare)),
            ("fatigue.dead-load", welded(once, gentle, still), welded(once, once, gentle)),
        ]
    )


def test_a_static_stress_counts_once_in_each_peak():
    """A range of 60 MPa at R = 0.25 runs from 20 to 80 MPa."""
    dead, faint = constant(60, 0.25, 1), constant(TINY, 0, 1e5)
    raised, plain = checked_together(welded(dead, constant(60, 0.25, 1e5), static_stress="30 MPa"), welded(dead, faint))
    assert [each.values["stress_ratio"] for each in raised.parts()] == pytest.approx([50 / 110] * 2)
    assert find(raised, "fatigue.dead-load").value == pytest.approx(80 + 80 + 30)
    assert plain.values["combined_peak"] == pytest.approx(80 + TINY)


def test_a_small_ratio_under_a_static_stress():
    def design(ratio):
        return welded(constant(20, ratio, 1e5), static_stress="30 MPa")

    rule = "plausibility.small-stress-ratio"
    assert_edges([(rule, design(0), design(TINY)), *between(rule, design, 0.01), *between(rule, design, -0.01)])


def curved(log_c=12, limit=0, more=""):
    """A joint on a line of slope 3. At the default constant it gives 50 MPa at 8e6 cycles."""
    validity = "{stress_range_max: 150 MPa, stress_ratio_min: -1, stress_ratio_max: 0.1, cycles_max: 1e9}"
    curve = f"name: A, source: S, slope: 3, log_c_design: {log_c}, fatigue_limit: {limit} MPa, validity: {validity}"
    loads = f"[{{name: L, {constant(40, 0, 1e5)}}}]"
    return joint({"id": "A", "material_class": "sn-curve", "curve": f"{{{curve}{more}}}", "loads": loads})


def through(stress, cycles):
    return curved(f"{math.log10(cycles * float(stress) ** 3):.12f}")


def test_supplied_curves():
    knee, cut_off = ", knee: {{cycles: {}, slope: 5}}".format, ", cut_off_cycles: {}".format
    assert_edges(
        [
            *between("plausibility.strong-curve", lambda stress: through(stress, 2e6), greatest=500),
            ("plausibility.strong-curve", through(2000 * ABOVE, 1e6), through(2000 * BELOW, 1e6)),
            *between("plausibility.early-knee", lambda cycles: curved(more=knee(cycles)), 1e6),
            *between("plausibility.early-cut-off", lambda cycles: curved(more=cut_off(cycles)), 1e6),
            *between("plausibility.limit-above-knee", lambda limit: curved(12, limit, knee(8e6)), greatest=50 * 1.03),
            *between("plausibility.limit-under-cut-off", lambda limit: curved(12, limit, cut_off(8e6)), 50 * 0.97),
            ("plausibility.limit-under-cut-off", curved(12, 0, cut_off(8e6)), curved(12, TINY, cut_off(8e6))),
        ]
    )


def test_a_strong_curve_is_shown_its_range_at_two_million_cycles():
    (result,) = checked_together(through(600, 2e6))
    assert find(result, "plausibility.strong-curve").value == pytest.approx(600)


def test_no_damage_has_no_negligible_share():
    result = checked(welded(f"spectrum: [{{{constant(1, 0.7, 1)}}}, {{{constant(1, -2, 1)}}}]"))
    assert (result.verdict, find(result, "fatigue.stress-ratio").status) == ("pass", "warn")


def test_a_greater_negligible_share_is_looser():
    rules = rule_file("parameters: {negligible_share: 1 %}")
    assert [each.name for each in check(welded(constant(9, 0, 1e6)), rules=[rules]).looser] == ["negligible_share"]
