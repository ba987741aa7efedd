"""What a starter or a paste leaves behind."""

import pytest

from tests.helpers import bonded, check, write

RESULTS = [20.4, 19.1, 21.3, 20.8, 19.6, 20.1]
WEAK = [12.2, 11.6, 12.5, 11.9, 12.1, 11.7]
TESTED = {"strength": "{tests: {file: t.csv, column: s}, cohesive_failure: 85 %}"}


def warnings(text, name=None):
    result = check(text + (f"project: {{name: {name}}}\n" if name else ""))
    assert not result.problems
    return [(each.code, each.location.line) for joint in result.joints for each in joint.joint.inputs.warnings]


def table(head, *columns, more=""):
    lines = [",".join(map(str, row)) for row in zip(*columns, strict=True)]
    write("t.csv", "\n".join([head, *lines, more]))


@pytest.mark.parametrize(
    ("title", "name", "count"),
    [
        ("Lamp (made up)", "S1234", 1),
        ("灯具台 (架空)", "S1234", 1),
        ("Lamp (made up)", None, 0),
        ("Lamp (made up)", "Made-up example", 0),
        ("架空配管の支持", "S1234", 0),
        ("Frame made up of angles", "S1234", 0),
    ],
)
def test_made_up_joints_warn_once_when_the_job_has_its_own_name(title, name, count):
    two = bonded(title=title) + bonded(id="BR-02", title=title).partition("joints:\n")[2]
    assert [code for code, _ in warnings(two, name)] == ["job.made-up"] * count


@pytest.mark.parametrize(("real", "name", "expected"), [(0, None, []), (0, "S1", [2]), (2, None, [4]), (6, "S1", [])])
def test_made_up_coupons_warn_in_a_named_job_or_among_real_ones(real, name, expected):
    table("id,s (MPa)", [f"T{n}" if n < real else f"Made-up {n}" for n in range(6)], RESULTS)
    assert warnings(bonded(**TESTED), name) == [
        ("job.made-up" if name else "job.made-up-among-others", line) for line in expected
    ]


@pytest.mark.parametrize(("real", "name", "expected"), [(0, None, []), (0, "S1", [2]), (2, None, [4])])
def test_so_do_those_of_the_jobs_table(real, name, expected):
    marks = [f"T{n}" if n < real else f"架空 {n}" for n in range(6)]
    table("specimen,strength (MPa),system,series,cohesive_failure", marks, RESULTS, "E" * 6, ["unaged"] * 6, [0.9] * 6)
    text = bonded(strength=None, bonding_system="E") + "bonding_systems: [{name: E}]\ncoupons: {file: t.csv}\n"
    assert warnings(text, name) == [("job.made-up" if name else "job.made-up-among-others", line) for line in expected]


def test_a_made_up_system_warns():
    write("s.yaml", "cvcheck_system: 1\nname: Epoxy\nadhesive: Made-up epoxy EP-1\n")
    assert warnings(bonded(bonding_system="s.yaml"), "S1") == [("job.made-up", 3)]


@pytest.mark.parametrize(
    ("head", "other", "warns"),
    [
        (",More (MPa)", WEAK, True),
        (",", WEAK, True),
        (",F (kN)", [3.8, 3.6, 3.9, 3.7, 3.5, 3.4], True),
        ("x,Lot 2 (MPa)", WEAK, True),
        ("x,Yield (MPa)", WEAK, False),
        (",Modulus (MPa)", [100 * each for each in WEAK], False),
        (",Summary (MPa)", [20.22, 0.8, 19.1, 21.3, "", ""], False),
    ],
)
def test_a_block_of_results_beside_the_first(head, other, warns):
    table(f"id,s (MPa),{head}", range(6), RESULTS, [""] * 6, other)
    assert warnings(bonded(**TESTED)) == [("coupons.block-beside", 2)] * warns


def test_a_block_that_another_series_reads_is_no_leftover():
    table("id,s (MPa),,aged (MPa)", range(6), RESULTS, [""] * 6, WEAK)
    assert warnings(bonded(**TESTED, ageing="{tests: {file: t.csv, column: aged}}")) == []


@pytest.mark.parametrize(
    ("below", "expected"),
    [
        ("id,s (MPa)\n1,22.9\n2,21.9\n3,23.6\n4,22.4\n5,23.1\n", [("coupons.block-below", 9)]),
        ("\nRoom temperature,23\n", [("coupons.block-below", 9)]),
        ("\n7,20.9\n8,19.9\n9,20.3\n", []),
        ("\nSpeed 2 mm/min,\n", []),
    ],
)
def test_what_stands_below_the_results(below, expected):
    table("id,s (MPa)", range(6), RESULTS, more=below)
    assert warnings(bonded(**TESTED)) == expected


def test_a_last_coupon_with_no_result_is_still_refused():
    table("id,s (MPa)", range(6), RESULTS, more="7 broke in the grips,\n")
    assert check(bonded(**TESTED)).verdict == "error"
