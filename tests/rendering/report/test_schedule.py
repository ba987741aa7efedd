"""The report of many joints: the summary's page, the systems and the schedules. All the data is made up."""

import html
import math
import re
from datetime import date
from itertools import count
from pathlib import Path

import pytest

import cvcheck
from cvcheck.rendering.report.content import report_content, report_page
from tests.benchmarks.run import WITH_ARMS, WITH_FORCES, write_brackets, write_items, write_joints
from tests.helpers import EXAMPLES, check, constant, welded

WAIVER = "    waivers: [{rule: adhesive.strength, reason: Tethered, approved_by: Design office, expires: 2099-01-01}]\n"
ODD_ONE = """\
  - {id: ODD, material_class: adhesive, bonding_system: Epoxy, environment: Deck, reliability_index: 1.5,
     safety_factor: 1.5, bond_area: 4000 mm2, loads: [{name: Pull, type: static, force: 30 N}]}
"""


def words(markup):
    text = re.sub(r"<sup>([^<]*)</sup>", r"^\1", markup).replace("<br>", " ")
    return " ".join(html.unescape(re.sub("<[^>]*>", "", text)).replace("\u2060", "").split())


def number(cell):
    return float(re.sub(r" ?× ?10\^", "e", cell).replace("−", "-").removesuffix(" %"))


def stated(text):
    """Values by their symbol, from a list such as 'b = 40 mm, Load type: static'."""
    pairs = (
        re.fullmatch(r"(.+?)(?: =|:) \(?(.*?)\)?(?: (?:mm²?|MPa|N|kg|m/s²|°C))?", each) for each in text.split(", ")
    )
    return dict(pair.groups() for pair in pairs if pair)


def for_each_load(text):
    """'a = 1 N (Wind), 2 N (Weight); b = 3' as a cell lists it: 'a = (1; 2), b = 3'."""
    pieces = [re.sub(r"(?: (?:N|mm|MPa|m/s²))? \([^()]*\)(?=, |$)", "", each) for each in text.split("; ")]
    return ", ".join(each.replace(", ", "; ") for each in pieces)


def tables(markup):
    """Each table of a schedule, as rows of cells by the symbol at the head of the column, and what a cell lists."""
    for table in re.findall(r'<table class="schedule[^>]*>.*?</table>', markup, re.DOTALL):
        headings = [words(each).split(" (")[0] for each in re.findall(r"<th\b[^>]*>(.*?)</th>", table)]
        cells = [map(words, re.findall(r"<td[^>]*>(.*?)</td>", row)) for row in re.findall("<tr>.*?</tr>", table)]
        rows = [dict(zip(headings, row, strict=True)) for row in cells[1:]]
        yield [row | stated(row.get("Inputs", row.get("", ""))) for row in rows]


def schedule_section(page):
    return re.search(r'<h1 id="schedules".*?(?=<h1)', page, re.DOTALL)[0]


def schedule_rows(page):
    """All that is printed for each row: in it, for its names, and for every row."""
    found = []
    for sheet in schedule_section(page).split("<h3"):
        rows, *by_name = list(tables(sheet)) or [[]]
        constants = (
            stated(for_each_load(words(same[1]))) if (same := re.search("In every row:(.*?)</p>", sheet)) else {}
        )
        for row in (row for row in rows if "Joint" in row):
            named = [each for table in by_name for each in table if all(row.get(k, v) == v for k, v in each.items())]
            found.append(constants | row | (named[0] if by_name else {}))
    return found


def by_joint(page):
    rows = schedule_rows(page)
    assert len({row["Joint"] for row in rows}) == len(rows)
    return {row["Joint"]: row for row in rows}


def loads_of(row):
    """The row's values for each load of its case."""
    count = len(row["Case"].split(" + "))
    return [{name: (cell.split("; ") * count)[index] for name, cell in row.items()} for index in range(count)]


def formulas(page):
    return words(" ".join(re.findall(r'<p class="forms".*?</p>', schedule_section(page), re.DOTALL)))


def assert_gives(row, demand, limit):
    assert (demand, limit) == pytest.approx([number(row[each].split()[0]) for each in ("Demand", "Limit")], rel=1e-4)
    assert f"{100 * demand / limit:.1f} %" == row["Utilisation"]


def brackets(count, loads=WITH_FORCES, edit=lambda text: text):
    path = Path(write_brackets("j.yaml", count, loads))
    path.write_text(edit(path.read_text()))
    return cvcheck.check(path)


def worked(result, **options):
    return [each.view.result.id for each in report_content(result, "en", **options).joints]


def test_a_system_is_qualified_once_and_only_governing_joints_are_worked(folder):
    result = brackets(30)
    page = report_page(result, "en").html
    assert [page.count(each) for each in ("Coupons: aged", "Only the rows with Series = aged.")] == [2, 2]
    governing = [max(result.joints[first::2], key=lambda joint: joint.governing.utilisation).id for first in (0, 1)]
    assert sorted(worked(result)) == sorted(governing)
    assert len(worked(result, detail="full")) == 30
    assert all(f"Made-up bracket {n}" in page for n in range(30))
    assert set(re.findall('href="#([^"]+)"', page)) <= set(re.findall(' id="([^"]+)"', page))


def test_a_few_joints_are_all_worked_and_need_no_inputs_or_formulas(folder):
    result = brackets(4)
    page = report_page(result, "en").html
    assert (len(worked(result)), page.count("Coupons: aged"), formulas(page)) == (4, 2, "")
    rows = schedule_rows(page)
    assert [list(row) for row in rows] == [["Joint", "Case", "Check", "Demand", "Limit", "Utilisation", "Status"]] * 4


def test_rows_of_declared_joints_give_the_printed_utilisation(folder):
    result = cvcheck.check(write_joints("./j.yaml", 40))
    rows, every_load = (
        by_joint(report_page(result, "en").html),
        schedule_rows(report_page(result, "en", detail="full").html),
    )
    assert (len(rows), len(every_load)) == (40, 80)
    for row in [*rows.values(), *every_load]:
        mean, cv, r, k, ageing, heat, s, force, area = (
            number(row[name]) for name in ("μR0", "Cv", "Rrel", "k", "ηy", "ηT", "S", "Pmax", "A")
        )
        fracture = 0.5 if row["Load type"] == "static" else 0.25
        assert_gives(row, force / area, mean * ageing * (1 - 3 * r * k * cv) * heat * fracture / s)
        assert number(row["Utilisation"]) <= number(rows[row["Joint"]]["Utilisation"])


def test_rows_with_arms_give_the_printed_utilisation(folder):
    def stress(load):
        width, length, arm = (number(load[name]) for name in ("b", "l", "rz"))
        force = abs(number(load["mload"]) * number(load["ay"]))
        return math.hypot(6 * force * arm / (width * length**2), force / (width * length))

    page = report_page(brackets(60, WITH_ARMS), "en").html
    rows = by_joint(page)
    assert len(rows) == 60
    for row in rows.values():
        assert row["Case"] == "Vibration + Weight"
        assert_gives(row, sum(map(stress, loads_of(row))), min(number(each["pyThS"]) for each in loads_of(row)))
    # Both systems' joints share their formulas. Nothing pulls along x or z, and nothing twists.
    assert formulas(page).count("A = b · l") == 1
    assert "Mx = |rz · Py|" in formulas(page).replace("−", "")
    assert not any(each in formulas(page) for each in ("Px", "Pz", "Mz", "known"))


def test_rows_of_items_give_the_printed_utilisation(folder):
    path = Path(write_items("items.xlsx", 12))
    path.write_text(path.read_text().replace("schedule:", "joints:\n" + ODD_ONE + "schedule:"))
    page = report_page(cvcheck.check(path), "en").html
    rows = by_joint(page)
    odd = rows.pop("ODD")
    assert_gives(odd, number(odd["Pmax"]) / number(odd["A"]), 20 * 0.7 * (1 - 3 * 1.5 * 1.2 * 0.05) * 0.7 * 0.5 / 1.5)
    assert len(rows) == 12
    for row in rows.values():
        mass, arm, width, length, up, along = (number(row[name]) for name in ("mitem", "zG", "b", "l", "av", "ah"))
        per_newton = [math.hypot(6 * arm / side, 1) / (width * length) for side in (length, width)]
        demand = mass * ((9.80665 + up) * per_newton[0] + along * per_newton[1] + along / (width * length))
        assert_gives(row, demand, min(number(each["pyThS"]) for each in loads_of(row)))
        assert row["Environment"] == "Deck"
    targets = dict(map(reversed, re.findall(r'<a href="#([a-z]+)-\d+">([^<]*)</a></td>', schedule_section(page))))
    assert sorted(targets.values()) == ["formulas"] * 12 + ["joint"]
    assert "Load type: high-cycle (Motion), static (Weight)" in page
    assert "Load of the item" not in schedule_section(page)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_row_that_is_too_wide_wraps_and_keeps_every_input(folder, language):
    def vary(text):
        numbers = count(1001)
        vector = "{{x: 1.{0} {1}, y: 2.{0} {1}, z: 3.{0} {1}}}"
        text = re.sub(r"{y: [^}]*}", lambda _: vector.format(next(numbers), "m/s2"), text)
        return re.sub(r"{z: [^}]*}", lambda _: vector.format(next(numbers), "mm"), text)

    (sheet, _) = report_content(brackets(10, WITH_ARMS, vary), language).schedule.sheets
    grid = sheet.table.grid
    assert all(1.37 * share >= column.widths[0] - 0.01 for column, share in zip(grid.columns, grid.widths, strict=True))
    first = words(" ".join(next(grid.rows)))
    assert all(f"{axis}.{n + 1}; {axis}.{n}" in first for axis in (1, 2, 3) for n in (1001, 1021))


def test_a_sum_of_damage_is_redone_from_each_loads_inputs(folder):
    def weld(size):
        loads = constant(size, 0, 100_000), constant(size + 5, 0, 300_000)
        return welded(*loads, id=f"W{size}").partition("joints:\n")[2]

    page = report_page(check("cvcheck: 1\njoints:\n" + "".join(map(weld, range(110, 120)))), "en").html
    rows = by_joint(page)
    assert len(rows) == 10
    for row in rows.values():  # the slope at R = 0 is that of [HO] eq. 5.5
        log_c, slope, margin = number(row["a1"]), 7.25, number(row["Utilisation"].split()[0][2:])
        damage = sum(number(each["ni"]) * number(each["Δσ"]) ** slope / 10**log_c for each in loads_of(row))
        assert (damage, damage * margin**slope) == pytest.approx((number(row["Demand"]), 1), rel=1e-4)
        assert row["Utilisation"].endswith(f"= {100 / margin:.1f} %")
    assert "D = Σ(Di)" in formulas(page)


def test_each_safety_factor_has_its_allowables(folder):
    result = brackets(12, edit=lambda text: text.replace("safety_factor: 1.5", "safety_factor: 2", 1))
    (rows,) = tables(re.search(r'<h2 id="system-1".*?(?=<h2)', report_page(result, "en").html, re.DOTALL)[0])
    assert sorted((row["S"], row["Load type"] == "static") for row in rows) == [
        (factor, is_static) for factor in ("1.5", "2") for is_static in (False, True)
    ]
    for row in rows:
        assert number(row["pyThS"]) == pytest.approx(number(row["pyTh"]) / number(row["S"]), rel=1e-4)


def test_no_failure_or_waiver_is_lost(folder):
    def overload(text):
        text = re.sub(r"(high_cycle, force: \d+) N", r"\g<1>00 N", text, count=41)
        return text.replace("    loads:\n", WAIVER + "    loads:\n", 1)

    result = brackets(50, edit=overload)
    page = report_page(result, "en").html
    rows = by_joint(page)
    statuses = [rows[f"BR-{n}"]["Status"].split() for n in range(50)]
    assert [each[0] for each in statuses] == ["WAIVED", *["FAIL"] * 40, *["PASS"] * 9]
    first, rest = map(words, page[: page.index('id="conditions"')].split('id="further-findings"'))
    for n in range(1, 41):
        assert (first + rest).count(f"{statuses[n][1]} BR-{n} / Vibration") == 1
    assert "Tethered" in first
    assert 0 < first.count("/ Vibration:") < 40
    assert len(worked(result)) == 12
    assert "only in the schedules: 29." in page


def test_a_shared_warning_is_said_once_and_marks_its_rows(folder):
    write_brackets("j.yaml", 20, WITH_FORCES)
    system = Path("system-1.yaml")
    system.write_text(re.sub("ageing: .*", "ageing: {retention: 0.6, cv_growth: 1.2}", system.read_text()))
    page = report_page(cvcheck.check("j.yaml"), "en").html
    assert words(page[: page.index('id="contents"')]).count("is 0.6, and should be") == 1
    marked = {joint for joint, row in by_joint(page).items() if "W1" in row["Status"]}
    assert marked == {f"BR-{n}" for n in range(0, 20, 2)}


def test_the_cover_counts_open_review_items(folder):
    cover = words(re.search('<section class="cover">.*?</section>', report_page(brackets(10), "en").html, re.DOTALL)[0])
    # Four items for each joint: three are asked for each of the two systems, and one for the project.
    assert "each joint: 70. Open questions in the checklist: 13." in cover


def test_a_plugins_class_gets_a_schedule_from_its_rules(folder):
    def read(fields, inputs, files):
        inputs.values["pins"] = 2.0
        inputs.add_part("load", "Pull", fields).values["pull"] = 100.0 * int(fields["id"][1:])

    class Pin:
        @cvcheck.hookimpl
        def cvcheck_material_classes(self):
            return [cvcheck.MaterialClass("pin", "Pin", {}, read, ["pin"])]

        @cvcheck.hookimpl
        def cvcheck_rule_sets(self):
            return {"pin": Path("pin.yaml").resolve()}

    Path("pin.yaml").write_text(
        """cvcheck_rules: 1
name: pin
applies_to: [pin]
quantities:
  - {name: pins, symbol: n, title: Pins}
  - {name: pull, per: load, symbol: P, title: Pull}
  - {name: share, symbol: Q, formula: pull / pins, title: Share, source: Made up}
rules: [{id: pin.share, title: Share, source: Made up, require: share <= 500}]
"""
    )
    joints = "".join(f"  - {{id: P{n}, material_class: pin}}\n" for n in range(1, 12))
    Path("j.yaml").write_text("cvcheck: 1\njoints:\n" + joints)
    result = cvcheck.check("j.yaml", plugins=[Pin()])
    rows = by_joint(report_page(result, "en").html)
    assert [rows["P3"][name] for name in ("n", "P", "Demand", "Utilisation")] == ["2", "300", "150", "30.0 %"]
    assert (rows["P11"]["Status"], worked(result)) == ("FAIL F1", ["P11"])


def test_the_example_points_to_each_working_and_repeats_no_check_of_a_system():
    page = report_page(cvcheck.check(EXAMPLES / "outfitting", date=date(2027, 1, 1)), "en").html
    number = re.search(r'id="joint-(\d+)" data-joint="PD-01"', page)[1]
    assert by_joint(page)["PD-01"]["Inputs"] == f"See section 5.{number}"
    assert "Bond area outdoors" in schedule_section(page)
    assert "Strength retained after ageing" not in schedule_section(page)
