"""A company's policy for waivers. The joint has 200 N on 133 mm², and [HR] §1.5 needs 133.1: it is 0.07 % over."""

from datetime import date

import pytest

from tests.helpers import bonded, check, checked, find, rule_file, strength, write

DAY = date(2027, 6, 1)


def waived(area="133 mm2", by="Hull design office", expires="2028-06-01"):
    waivers = f"[{{rule: adhesive.strength, reason: Made up, approved_by: {by}, expires: {expires}}}]"
    return bonded(bond_area=area, strength=strength(cv=0.1), waivers=waivers)


@pytest.mark.parametrize(
    ("policy", "changes", "why"),
    [
        ("approvers: [Owner, Hull design office], longest: 1 year, up_to: 110 %", {}, ""),
        ("approvers: [Hull design office]", {"by": "hull  design office"}, ""),
        ("approvers: [Hull design office]", {"by": "Hull design"}, "not an approver"),
        ("approvers: []", {}, "not an approver"),
        ("longest: 1 year", {"expires": "2028-06-02"}, "expire by 2028-06-01"),
        ("longest: 6 months", {}, "expire by 2027-12-01"),
        ("longest: 90 days", {}, "expire by 2027-08-30"),
        ("longest: 1e9 years", {}, ""),
        ("up_to: 110 %", {"area": "121.1 mm2"}, ""),
        ("up_to: 110 %", {"area": "120.9 mm2"}, "up to 110 %"),
    ],
)
def test_a_waiver_must_meet_each_term(policy, changes, why):
    joint = checked(waived(**changes), rules=[rule_file(f"waiver_policy: {{{policy}}}")], date=DAY)
    found = find(joint, "adhesive.strength")
    assert found.status == ("fail" if why else "waived")
    assert why in found.message


@pytest.mark.parametrize("order", [1, -1])
def test_a_further_policy_cannot_relax_one(order):
    files = [rule_file(f"waiver_policy: {{approvers: [{by}]}}", f"{by}.yaml") for by in ("Owner", "Yard")]
    assert check(waived(by="Yard"), rules=files[::order], date=DAY).verdict == "fail"


def test_a_ceiling_with_no_per_cent_sign_is_refused():
    result = check(waived(), rules=[rule_file("waiver_policy: {up_to: 110}")])
    assert [each.code for each in result.problems] == ["waiver.unclear-ceiling"]


@pytest.mark.usefixtures("no_typesetting")
def test_a_package_carries_every_policy(cli):
    rules = [rule_file("waiver_policy: {up_to: 110 %}", "a.yaml"), rule_file("waiver_policy: {longest: 30 days}")]
    flags = [f"--rules={each}" for each in rules] + ["--date=2027-06-01", "--allow-failing"]
    assert cli("package", write("j.yaml", waived()), *flags, "-o", "p.zip").status == 1
    verified = cli("verify", "p.zip")
    assert (verified.status, "Verified:" in verified.out) == (1, True)


def test_the_last_line_of_a_diff_counts_what_is_newly_waived(cli):
    sides = write("old.yaml", waived(area="400 mm2").partition("    waivers")[0]), write("new.yaml", waived())
    assert "1 check is newly waived." in cli("diff", *sides, "--date=2027-06-01").out.splitlines()[-1]
    assert "newly waived" not in cli("diff", "new.yaml", "new.yaml", "--date=2027-06-01").out
