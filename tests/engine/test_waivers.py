"""Waivers, from the specification to the verdict."""

from datetime import date

from tests.helpers import bonded, checked, refused, rule, rule_file, strength, with_status, write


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
