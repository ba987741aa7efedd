"""Every row and every column of a schedule counts, wherever it stands."""

import pytest

from tests.helpers import check, write

SYSTEM = """strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}
    ageing: {retention: 0.7, cv_growth: 1.2}
    temperature.retention: 0.7"""
LOAD = {"load.name": "Wind", "load.type": "high_cycle", "load.force (N)": "9000", "load.permanent": "false"}
JOINT = {  # heading: its value, and another
    "material_class": ("adhesive", "a6n01-t5-base"),
    "bond_area (mm2)": ("400", "40"),
    "reliability_index": ("1.5", "2"),
    "safety_factor": ("1.5", "2"),
}
ROWS = 4


def scheduled(rows, *defaults):
    write("s.csv", "".join(",".join(row) + "\n" for row in rows))
    listed = "".join(f"\n    {each}" for each in (SYSTEM, *defaults))
    return check(f"cvcheck: 1\nschedule:\n  file: s.csv\n  defaults:{listed}\n")


@pytest.mark.parametrize("filled", LOAD)
def test_any_one_load_cell_makes_a_row_a_load(filled):
    """The row's other cells come from the defaults, and the load that they make fails."""
    first = ["A", *(value for value, _ in JOINT.values()), "Weight", "static", "200", "false"]
    second = [""] * (1 + len(JOINT)) + [value if heading == filled else "" for heading, value in LOAD.items()]
    defaults = "load: {name: Wind, type: high_cycle, force: 9000 N, permanent: false}"
    result = scheduled([["id", *JOINT, *LOAD], first, second], defaults)
    assert result.problems == ()
    found = {each.load: each.status for each in result.joints[0].checks if each.rule == "adhesive.strength"}
    assert found == {"Weight": "pass", "Wind": "fail"}


@pytest.mark.parametrize("empty", ["load.name", "load.type", "load.force (N)"])
def test_a_load_that_lacks_a_cell_is_refused_and_not_dropped(empty):
    first = ["A", *(value for value, _ in JOINT.values()), "Weight", "static", "200", "false"]
    second = [""] * (1 + len(JOINT)) + ["" if heading == empty else value for heading, value in LOAD.items()]
    result = scheduled([["id", *JOINT, *LOAD], first, second])
    assert result.verdict == "error"
    assert {problem.location.line for problem in result.problems} == {3}


@pytest.mark.parametrize("between", ["repeated", "empty"])
@pytest.mark.parametrize("heading", JOINT)
def test_each_row_of_a_joint_must_agree_with_the_first(heading, between):
    """There is a joint for each later row, and in it that row alone disagrees."""
    rows, disagreeing = [["id", *JOINT, "load.name", "load.type", "load.force (N)"]], set()
    for odd in range(1, ROWS):
        for number in range(ROWS):
            cells = {name: value if number == 0 or between == "repeated" else "" for name, (value, _) in JOINT.items()}
            if number == odd:
                cells[heading] = JOINT[heading][1]
                disagreeing.add(len(rows) + 1)
            rows.append([f"J{odd}", *cells.values(), f"L{number}", "static", "20"])
    found = {(problem.code, problem.location.line) for problem in scheduled(rows).problems}
    assert found == {("schedule.rows-disagree", line) for line in disagreeing}


def test_a_joint_has_the_loads_of_all_its_rows_however_far_apart():
    cells = [value for value, _ in JOINT.values()]
    rows = [["AB"[number % 2], *cells, f"L{number}", "static", str(10 + number)] for number in range(9)]
    result = scheduled([["id", *JOINT, "load.name", "load.type", "load.force (N)"], *rows])
    found = {joint.id: [load.values["force"] for load in joint.parts()] for joint in result.joints}
    assert found == {"A": [10, 12, 14, 16, 18], "B": [11, 13, 15, 17]}
