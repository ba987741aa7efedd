"""Fields on loads and bonding systems, and what rules can read of a bonding system."""

import pytest

import cvcheck
from tests.helpers import bonded, check, checked, constant, find, refused, rule, rule_file, text_of_page, welded, write


def field(keys, require="true", more=""):
    body = f"""applies_to: [adhesive]
fields: [{{title: F, {keys}}}]
rules: [{{id: yard.a, title: A, source: S, require: '{require}', {more}}}]"""
    return [rule_file(body)]


def system(keys="", **changes):
    write("system.yaml", f"cvcheck_system: 1\nname: Made up\n{keys}\n")
    return bonded(bonding_system="system.yaml", **changes)


def loads(*more):
    return "[" + ", ".join(f"{{name: L{n}, type: static, force: 9 N, {each}}}" for n, each in enumerate(more)) + "]"


def test_a_field_on_each_load():
    files = field("name: heat, type: temperature, per: load", "heat <= 60")
    result = checked(bonded(loads=loads("heat: 140 °F, origin: Made up", "heat: 61 °C")), rules=files)
    assert [find(result, "yard.a", name).status for name in ("L0", "L1")] == ["pass", "fail"]
    assert all("heat" not in part.inputs.fields for part in result.parts())
    assert "heat" in refused(bonded(), rules=files).message


def test_a_field_on_a_fatigue_load():
    file = rule_file("applies_to: [fatigue]\nfields: [{name: lasts, title: F, type: duration, per: load}]")
    result = checked(welded(constant(20, 0.1, 1000) + ", lasts: 2 days"), rules=[file])
    assert result.parts()[0].values["lasts"] == 48


def test_a_load_field_with_a_built_in_name_leaves_the_built_in_value():
    typed = "[{name: W, type: static, mass: 10 kg, acceleration: 2 m/s2, load_mass: 1 kg}]"
    (load,) = checked(bonded(loads=typed), rules=field("name: load_mass, type: mass, per: load")).parts()
    assert (load.values["load_mass"], load.values["force"]) == (1, 20)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ("name: origin, type: text, per: load", "rules.field-taken-in"),
        ("name: adhesive, type: text, per: bonding_system", "rules.field-taken-in"),
        ("name: x, type: text, per: loads", "rules.field-place"),
        ("name: x, type: date, minimum: 3", "rules.date-bounds"),
    ],
)
def test_refused(keys, code):
    assert refused(system(), rules=field(keys)).code == code


def test_a_date_on_the_bonding_system():
    files = field("name: until, type: date, per: bonding_system", 'until >= date("2027-03-31")', 'remedy: "To {until}"')
    assert checked(system("until: 2027年3月31日"), rules=files).verdict == "pass"
    assert find(checked(system("until: 2027/3/30"), rules=files), "yard.a").message.endswith("To 2027-03-30")
    assert refused(system(), rules=files).location.file == "system.yaml"
    assert refused(bonded(), rules=files).code == "joint.holder-missing"


def test_dates_in_the_working():
    file = rule_file(
        """applies_to: [adhesive]
fields: [{name: made, type: date, title: Made}]
quantities: [{name: age, title: Age, source: S, formula: 'date("2027-03-31") - made'}]"""
    )
    result = check(bonded(made="2027/3/1"), rules=[file])
    assert result.joints[0].values["age"] == 30
    cvcheck.write_report(result, "r.html")
    assert "[2027-03-31] − [2027-03-01]" in text_of_page("r.html")


def test_nothing_slips_past_an_approved_list():
    files = [rule('system_adhesive in ["EP-1"]')]
    assert checked(system("adhesive: ｅｐ-1"), rules=files).verdict == "pass"
    assert checked(system("adhesive: EP-2"), rules=files).verdict == "fail"
    assert checked(system(), rules=files).verdict == "error"
    assert checked(bonded(), rules=files).verdict == "error"


def test_a_joints_own_surface_treatment_is_kept_apart_from_the_systems():
    files = field("name: surface_treatment, type: text, required: false")
    assert "surface_treatment" not in checked(system("surface_treatment: Blasted"), rules=files).values
    values = checked(system("surface_treatment: Blasted", surface_treatment="Wiped"), rules=files).values
    assert (values["surface_treatment"], values["cvcheck_surface_treatment"]) == ("Wiped", "Blasted")
