"""Waivers, from the specification to the verdict."""

import json
from datetime import date

import pytest

from tests.helpers import bonded, checked, find, refused, rule, rule_file, strength, with_status, write


def waived(name="adhesive.cv", cv=0.105, more=""):
    return bonded(
        strength=strength(cv),
        waivers=f"[{{rule: {name}, reason: Trial, approved_by: Office, expires: 2027-03-31{more}}}]",
    )


def test_a_waiver_holds_through_its_day(cli):
    write("j.yaml", waived())
    assert "PASS with 1 waiver" in cli("check", "j.yaml", "--date=2027-03-31").out
    expired = cli("check", "j.yaml", "--date=2027-04-01")
    assert expired.status == 1
    assert "expired on 2027-03-31" in expired.out
    assert cli("check", "j.yaml", "--date=2027-01-01", "--no-waivers").status == 1


def test_waivers_cover_only_what_they_name():
    day = date(2027, 1, 1)
    assert with_status(checked(waived(cv=0.06), date=day), "warn") == ["waiver.unused"]
    assert with_status(checked(waived(cv=0.12), date=day), "fail") == ["adhesive.dispersion"]
    assert checked(waived("yard.a", 0.06), date=day, rules=[rule("1 / (cv - cv) < 1")]).verdict == "error"
    assert "Did you mean 'adhesive.cv'" in refused(waived("adhesive.vc")).message
    assert "no load 'Wind'" in refused(waived(more=", load: Wind")).message


def test_a_waived_plausibility_rule_alone_gives_no_verdict():
    binding = ["cohesive-failure", "cv", "dispersion", "retention", "cv-growth", "safety-factor", "strength"]
    off = ", ".join(f"adhesive.{name}: {{enabled: false, reason: R}}" for name in binding)
    failing = checked(bonded(strength=strength(mean="20 GPa")))
    waivers = ", ".join(
        f"{{rule: {name}, reason: R, approved_by: Office, expires: 2999-01-01}}"
        for name in with_status(failing, "fail")
    )
    result = checked(
        bonded(strength=strength(mean="20 GPa"), waivers=f"[{waivers}]"), rules=[rule_file(f"overrides: {{{off}}}")]
    )
    assert with_status(result, "error") == ["cvcheck.no-rules"]


def overloaded(*ceilings, cv=0.105):
    """The limit of `cv` is 0.1, so the utilisation is ten times it."""
    signed = "rule: adhesive.cv, reason: Trial, approved_by: Office, expires: 2999-01-01"
    waivers = [f"{{{signed}, up_to: {each}}}" if each else f"{{{signed}}}" for each in ceilings]
    return bonded(strength=strength(cv), waivers=f"[{', '.join(waivers)}]")


@pytest.mark.parametrize(("ceiling", "status"), [("105 %", "waived"), ("1.05", "waived"), ("104.9 %", "fail")])
def test_a_waiver_covers_up_to_its_ceiling(ceiling, status):
    result = checked(overloaded(ceiling))
    assert find(result, "adhesive.cv").status == status
    assert with_status(result, "warn") == ["adhesive.dispersion-preferred"]


@pytest.mark.parametrize("ceiling", ["105", "5", "5 %"])
def test_an_unclear_ceiling_is_refused(ceiling):
    assert refused(overloaded(ceiling)).code == "waiver.unclear-ceiling"


def test_of_several_waivers_the_one_that_covers_is_used():
    assert find(checked(overloaded("101 %", None, "110 %")), "adhesive.cv").waiver.up_to == 1.1


def test_a_waiver_with_no_ceiling_warns_above_150_percent():
    assert "waiver.unbounded" not in with_status(checked(overloaded(None, cv=0.15)), "warn")
    assert "waiver.unbounded" in with_status(checked(overloaded(None, cv=0.151)), "warn")
    assert "waiver.unbounded" not in with_status(checked(overloaded("160 %", cv=0.151)), "warn")


def test_a_check_with_no_utilisation_is_beyond_any_ceiling():
    options = {"rules": [rule("bond_area <= 0", capacity="true")], "date": date(2027, 1, 1)}
    assert find(checked(waived("yard.a", 0.06, ", up_to: 900 %"), **options), "yard.a").status == "fail"
    assert with_status(checked(waived("yard.a", 0.06), **options), "warn") == ["waiver.unbounded"]


def test_a_locked_rule_cannot_be_waived():
    result = checked(overloaded(None), rules=[rule_file("overrides: {adhesive.cv: {locked: true}}")])
    assert (result.verdict, with_status(result, "warn")) == ("fail", ["adhesive.dispersion-preferred"])
    assert "locked at yard.yaml:4" in find(result, "adhesive.cv").message


@pytest.mark.usefixtures("no_typesetting")
def test_the_register_and_the_checklist_show_what_is_waived(cli, folder):
    write("j.yaml", overloaded("107 %"))
    cli("report", "j.yaml", "-o", "r.html")
    register = (folder / "r.html").read_text("utf-8").split("Register of waivers")[1].split("</table>")[0]
    assert all(text in " ".join(register.split()) for text in ("0.105", "105.0 %", "107 %"))
    cli("checklist", "j.yaml", "-o", "c.md")
    assert "Utilisation 105.0 %; ceiling 107 %." in (folder / "c.md").read_text("utf-8")


@pytest.mark.parametrize(("old", "new", "status"), [(0.102, 0.105, 1), (0.105, 0.102, 0), (0.09, 0.102, 1)])
def test_diff_fails_when_a_waived_check_gets_worse(cli, old, new, status):
    run = cli("diff", write("a.yaml", overloaded(None, cv=old)), write("b.yaml", overloaded(None, cv=new)))
    assert (run.status, "A waived check is worse." in run.out) == (status, bool(status))


def test_diff_shows_a_raised_ceiling_and_a_removed_lock(cli):
    for side, ceiling, locked in (("a", "106 %", "true"), ("b", "120 %", "false")):
        write(f"{side}/j.yaml", overloaded(ceiling))
        write(f"{side}/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [yard.yaml]\n")
        rule_file(f"overrides: {{adhesive.strength: {{locked: {locked}}}}}", f"{side}/yard.yaml")
    shown = cli("diff", "a", "b").out
    assert "106 % → 120 %" in shown
    assert "; locked →" in shown


def test_the_json_of_a_diff_has_the_state_after_the_change(cli):
    old, new = write("a.yaml", overloaded(None, cv=0.102)), write("b.yaml", overloaded(None))
    (joint,) = json.loads(cli("diff", old, new, "--format=json").out)["joints"]
    worse = [(each["rule"], each["status"]) for each in joint["checks"] if each["waived_and_worse"]]
    assert (worse, joint["values"]["cv"]) == ([("adhesive.cv", "waived")], 0.105)
