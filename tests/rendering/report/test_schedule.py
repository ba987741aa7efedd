"""The report of many joints: the summary's page, the systems and the schedules. All the data is made up."""

import html
import math
import re
from pathlib import Path

import pytest

import cvcheck
from cvcheck.rendering.report.content import report_content, report_page
from tests.benchmarks.run import WITH_ARMS, WITH_FORCES, write_brackets, write_joints

WAIVER = "    waivers: [{rule: adhesive.strength, reason: Tethered, approved_by: Design office, expires: 2099-01-01}]\n"


def words(markup):
    text = re.sub(r"<sup>([^<]*)</sup>", r"^\1", markup).replace("<br>", " ")
    return " ".join(html.unescape(re.sub("<[^>]*>", "", text)).replace("\u2060", "").split())


def number(cell):
    return float(re.sub(r" ?× ?10\^", "e", cell).replace("−", "-").removesuffix(" %"))


def tables(markup):
    """Each table of a schedule, as rows of cells by the symbol at the head of the column."""
    for table in re.findall(r'<table class="schedule[^>]*>.*?</table>', markup, re.DOTALL):
        headings = [words(each).split(" (")[0] for each in re.findall(r"<th\b[^>]*>(.*?)</th>", table)]
        rows = [list(map(words, re.findall(r"<td[^>]*>(.*?)</td>", row))) for row in re.findall("<tr>.*?</tr>", table)]
        yield [
            {name: cell for heading, cell in zip(headings, row, strict=True) for name in heading.split(" = ")}
            for row in rows[1:]
        ]


def schedule_rows(page):
    """All that is printed for each joint and load: in its rows, for its load's name, and for every row."""
    found = {}
    for section in re.findall(r'<h2 id="schedule-.*?(?=<h2)', page, re.DOTALL):
        stated = words(re.search("In every row:(.*?)</p>", section)[1]) if "In every row:" in section else ""
        constants, by_name = dict(re.findall(r"(\S+) = ([^ ,]+)", stated)), {}
        for row in (row for table in tables(section) for row in table):
            if "Joint" in row:
                found.setdefault((row["Joint"], row["Load"]), {**constants, **by_name.get(row["Load"], {})}).update(row)
            else:
                by_name.setdefault(row["Load"], {}).update(row)
    return found


def brackets(count, loads=WITH_FORCES, edit=lambda text: text):
    path = Path(write_brackets("j.yaml", count, loads))
    path.write_text(edit(path.read_text()))
    return cvcheck.check(path)


def worked(result, **options):
    return [each.view.result.id for each in report_content(result, "en", **options).joints]


def test_a_system_is_qualified_once_and_only_governing_joints_are_worked(folder):
    result = brackets(30)
    page = report_page(result, "en").html
    assert [
        page.count(each) for each in ("Normal probability plot", "Coupons: aged", "Only the rows with Series = aged.")
    ] == [2, 2, 2]
    governing = [max(result.joints[first::2], key=lambda joint: joint.governing.utilisation).id for first in (0, 1)]
    assert sorted(worked(result)) == sorted(governing)
    assert len(worked(result, detail="full")) == 30
    assert all(f"Made-up bracket {n}" in page for n in range(30))
    assert set(re.findall('href="#([^"]+)"', page)) <= set(re.findall(' id="([^"]+)"', page))


def test_a_few_joints_are_all_worked(folder):
    result = brackets(4)
    page = report_page(result, "en").html
    assert (len(worked(result)), page.count("Normal probability plot"), 'id="schedule-' in page) == (4, 2, False)


def test_rows_of_declared_joints_give_the_printed_utilisation(folder):
    rows = schedule_rows(report_page(cvcheck.check(write_joints("./j.yaml", 40)), "en").html)
    assert len(rows) == 80
    for row in rows.values():
        mean, cv, r, k, ageing, heat, s, force, area = (
            number(row[name]) for name in ("μR0", "Cv", "Rrel", "k", "ηy", "ηT", "S", "Pmax", "A")
        )
        fracture = 0.5 if row["Load type"] == "static" else 0.25
        allowable = mean * ageing * (1 - 3 * r * k * cv) * heat * fracture / s
        assert f"{100 * force / area / allowable:.1f} %" == row["Utilisation"]
        assert f"{100 * number(row['τ']) / number(row['pyThS']):.1f} %" == row["Utilisation"]


def test_rows_with_arms_give_the_printed_utilisation(folder):
    def stress(row):
        width, length, arm = (number(row[name]) for name in ("b", "l", "rz"))
        force = abs(number(row["mload"]) * number(row["ay"]))
        return math.hypot(6 * force * arm / (width * length**2), force / (width * length))

    rows = schedule_rows(report_page(brackets(60, WITH_ARMS), "en").html)
    assert len(rows) == 120
    for (joint, _), row in rows.items():
        case = [row] if row["Acts together with"] == "–" else [row, rows[joint, row["Acts together with"]]]
        assert stress(row) == pytest.approx(number(row["τ"]), rel=1e-4)
        used = sum(map(stress, case)) / min(number(each["pyThS"]) for each in case)
        assert f"{100 * used:.1f} %" == row["Utilisation"]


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
    rows = schedule_rows(page)
    statuses = [rows[f"BR-{n}", "Vibration"]["Status"].split() for n in range(50)]
    assert [each[0] for each in statuses] == ["WAIVED", *["FAIL"] * 40, *["PASS"] * 9]
    first, rest = map(words, page[: page.index('id="contents"')].split('id="further-findings"'))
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
    marked = {joint for (joint, _), row in schedule_rows(page).items() if "W1" in row["Status"]}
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
    rows = schedule_rows(report_page(result, "en").html)
    assert [rows["P3", "Pull"][name] for name in ("n", "P", "Q", "Utilisation")] == ["2", "300", "150", "30.0 %"]
    assert (rows["P11", "Pull"]["Status"], worked(result)) == ("FAIL F1", ["P11"])
