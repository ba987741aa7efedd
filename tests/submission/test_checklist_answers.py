"""Answers typed into the checklist workbook, as a reviewer would type them."""

import datetime
import io
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import cvcheck
from cvcheck.base.problems import InputError
from cvcheck.submission.checklist import write_checklist
from tests.helpers import ROOT, rule_file, welded, write

TODAY = datetime.date(2027, 1, 15)
SUBJECT, BY, DATE, COMMENT = "AGHI"
SYSTEM = """cvcheck_system: 1
name: {name}
surface_treatment: {treatment}
strength: {{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}}
ageing: {{retention: 0.7, cv_growth: 1.2}}
temperature: {{retention: 0.7}}
"""


def system(file, name, treatment="Sanded"):
    write(file, SYSTEM.format(name=name, treatment=treatment))


def bracket(name, on="a.yaml", area="400 mm2", force="200 N", more=""):
    return (
        f"  - {{id: {name}, material_class: adhesive, bonding_system: {on}, bond_area: {area}, reliability_index: 1.5,"
        f" safety_factor: 1.5, loads: [{{name: W, type: static, force: {force}}}]{more}}}\n"
    )


def design(*joints, head="review_file: review.xlsx\n"):
    write("ship.yaml", f"cvcheck: 1\n{head}joints:\n" + "".join(joints))


A1, A2, B1 = bracket("A1"), bracket("A2"), bracket("B1", "b.yaml")


@pytest.fixture(autouse=True)
def ship(folder):
    system("a.yaml", "Epoxy")
    system("b.yaml", "Acrylic")
    design(A1, A2, B1)


def run(**options):
    return cvcheck.check("ship.yaml", date=TODAY, **options)


def rewrite(language="en", path="review.xlsx", **options):
    return write_checklist(run(**options), path, language=language)


def edit(change, sheet=1):
    book = openpyxl.load_workbook("review.xlsx")
    change(book.worksheets[sheet])
    book.save("review.xlsx")


def fill(page, row, result="OK", by="Quality", date=datetime.date(2027, 1, 5), comment=None):
    first = [cell.value for cell in page[1]].index("Result" if page.title == "Manual items" else "結果") + 1
    for column, value in enumerate((result, by, date, comment), first):
        page.cell(row, column).value = value


def answer_all(page):
    for row in range(2, page.max_row + 1):
        if page.cell(row, 1).value:
            fill(page, row, "OK" if page.title == "Manual items" else "良")


def add_row(subject, item, result):
    def change(page):
        row = page.max_row + 1
        page[f"{SUBJECT}{row}"], page[f"B{row}"] = subject, item
        fill(page, row, result)

    edit(change)


def open_by_joint():
    result = run()
    assert result.problems == ()
    return {joint.id: sum(answer is None for _, answer in joint.review) for joint in result.joints}


def failing():
    result = run()
    assert result.problems == ()
    return [joint.id for joint in result.joints if joint.verdict == "fail"]


def texts(sheet, file="review.xlsx"):
    return [str(cell.value) for row in openpyxl.load_workbook(file)[sheet] for cell in row if cell.value]


@pytest.fixture
def answered():
    rewrite()
    edit(answer_all)


def test_thirty_brackets_on_two_systems_make_thirteen_questions():
    design(*(bracket(f"J{number}", "ab"[number % 2] + ".yaml") for number in range(30)))
    rewrite()
    result = run()
    assert (result.verdict, result.open_items, result.open_questions) == ("pass", 210, 2 * 6 + 1)
    assert run(fail_on_open=True).verdict == "fail"


@pytest.mark.parametrize(("first", "second"), [("en", "ja"), ("ja", "en")])
def test_answers_are_read_and_kept_in_either_language(first, second):
    rewrite(first)
    edit(answer_all)
    assert run(fail_on_open=True).verdict == "pass"
    assert rewrite(second) == []
    result = run(fail_on_open=True)
    assert (result.verdict, result.open_items, result.open_questions) == ("pass", 0, 0)
    assert {(each.by, each.date) for each in result.joints[0].joint.answers} == {("Quality", "2027-01-05")}
    once = Path("review.xlsx").read_bytes()
    rewrite(second)
    assert Path("review.xlsx").read_bytes() == once


def test_order_units_paths_and_noise_change_nothing(answered):
    def sort(page):
        for number, row in enumerate(reversed([[cell.value for cell in row] for row in page][1:]), 2):
            for column, value in enumerate(row, 1):
                page.cell(number, column).value = value

    edit(sort)
    system("moved/c.yaml", "Acrylic")
    design(bracket("B1", "moved/c.yaml"), bracket("A2", area="4 cm2", force="0.2000000000001 kN"), A1)
    assert open_by_joint() == {"A1": 0, "A2": 0, "B1": 0}


def test_a_changed_or_added_joint_is_open_until_it_is_answered_again(answered):
    design(A1, bracket("A2", force="201 N"), bracket("A3"), B1)
    assert open_by_joint() == {"A1": 0, "A2": 7, "A3": 7, "B1": 0}
    changed, added = (joint.governing.message for joint in run(fail_on_open=True).joints[1:3])
    assert "loads changed" in changed
    assert "was not among" in added
    rewrite()
    rewrite()
    assert open_by_joint() == {"A1": 0, "A2": 7, "A3": 7, "B1": 0}
    assert texts("Earlier answers").count("Quality") == 7
    assert any("A2: The joint's loads changed" in text for text in texts("Manual items"))
    edit(answer_all)
    assert run(fail_on_open=True).verdict == "pass"


def test_an_answer_typed_into_an_outdated_workbook_does_not_count():
    rewrite()
    system("a.yaml", "Epoxy", "Wiped")
    edit(answer_all)
    assert open_by_joint() == {"A1": 7, "A2": 7, "B1": 0}


def test_a_reworded_item_is_open_again():
    rewrite(rules=[rule_file("checklist: [{id: paint, title: Painted, scope: project}]")])
    edit(answer_all)
    assert run(rules=["yard.yaml"]).open_items == 0
    assert run(rules=[rule_file("checklist: [{id: paint, title: Painted twice, scope: project}]")]).open_items == 3


def test_a_spectrum_may_be_sorted_but_not_changed():
    def spectrum(*rows):
        write("s.csv", "Stress range (MPa),Cycles\n" + "\n".join(rows))

    write("ship.yaml", welded("spectrum: {file: s.csv}, stress_ratio: 0.1") + "review_file: review.xlsx\n")
    spectrum("50,1000", "60,100")
    rewrite()
    edit(answer_all)
    spectrum("60,100", "50,1000")
    assert open_by_joint() == {"DK-01": 0}
    spectrum("60,1000", "50,100")
    assert open_by_joint() == {"DK-01": 2}


def test_coupons_may_be_sorted():
    def coupons(values):
        write("c.csv", "Strength (MPa)\n" + "\n".join(map(str, values)))

    values = [20.1, 19.5, 20.7, 21.0, 19.9, 20.4, 18.1, 20.2, 20.9, 19.7]
    write(
        "a.yaml", Path("a.yaml").read_text().replace("mean: 20 MPa, cv: 0.06", "tests: {file: c.csv, column: Strength}")
    )
    coupons(values)
    rewrite()
    edit(answer_all)
    coupons(sorted(values))
    assert open_by_joint() == {"A1": 0, "A2": 0, "B1": 0}


def test_a_reviewer_can_answer_for_one_joint_or_the_project():
    rewrite()
    add_row("A2", "representative-coupons", "n/a")
    add_row("Whole project", "surface-treatment", "ＯＫ")
    assert open_by_joint() == {"A1": 6, "A2": 5, "B1": 6}
    design(A1, A2, B1, bracket("B2", "b.yaml"))
    rewrite()
    assert open_by_joint() == {"A1": 6, "A2": 5, "B1": 6, "B2": 7}


def test_a_rejection_is_never_hidden(answered):
    add_row("Bonding system: Epoxy (a.yaml)", "surface-treatment", "NOT OK")
    add_row("A1", "surface-treatment", "OK")
    own = ", review: [{item: surface-treatment, result: ok, by: Office, date: 2027-01-10}]"
    design(A1, bracket("A2", area="500 mm2", more=own), bracket("A3"), B1)
    assert failing() == ["A1", "A2", "A3"]
    rewrite()
    assert failing() == ["A1", "A2", "A3"]
    system("a.yaml", "Epoxy, renamed")
    assert failing() == ["A1", "A2", "A3"]
    rewrite()
    assert failing() == ["A1", "A2", "A3"]


def test_a_rejection_in_the_specification_outweighs_the_workbook(answered):
    design(bracket("A1", more=", review: [{item: peel-and-creep, result: not_ok, by: Office, date: 2026-01-10}]"), A2)
    assert failing() == ["A1"]


def test_the_answer_of_a_removed_joint_is_kept(answered):
    add_row("B1", "peel-and-creep", "NG")
    design(A1, A2)
    (warning,) = rewrite()
    assert "B1" in warning
    assert texts("Earlier answers").count("Quality") == 7
    design(A1, A2, B1)
    assert (failing(), open_by_joint()["B1"]) == (["B1"], 0)


def test_answers_that_nothing_names_are_kept_but_do_not_count(answered):
    design(B1, A1, A2, head="")
    (warning,) = rewrite()
    assert "review_file" in warning
    assert run().open_items == 21
    design(A1, A2, B1)
    assert run().open_items == 0


@pytest.mark.parametrize(
    ("typed", "code", "cell"),
    [
        ({"result": "maybe"}, "review.unknown-result", "F2"),
        ({"result": None}, "review.half-filled", "F2"),
        ({"by": None}, "review.half-filled", "G2"),
        ({"date": None}, "review.half-filled", "H2"),
        ({"date": "5/1/2027"}, "date.invalid", "H2"),
        ({"date": datetime.date(2027, 1, 16)}, "review.future-date", "H2"),
    ],
)
def test_a_faulty_answer_names_its_cell(typed, code, cell):
    rewrite()
    edit(lambda page: fill(page, 2, **typed))
    (problem,) = run().problems
    assert (problem.code, problem.location.sheet, problem.location.cell) == (code, "Manual items", cell)


@pytest.mark.parametrize(
    "date", [datetime.datetime(2027, 1, 5, 9, 30), 46392, "2027/1/5", "２０２７年１月５日", "20270105"]
)
def test_dates_as_excel_holds_them(date):
    def change(page):
        fill(page, 2, date=date)
        if date == 46392:
            page[f"{DATE}2"].number_format = "General"

    rewrite()
    edit(change)
    assert run().joints[0].joint.answers[0].date == "2027-01-05"


def test_an_answer_that_is_struck_through_is_refused():
    def change(page):
        fill(page, 2)
        page[f"{BY}2"].font = openpyxl.styles.Font(strike=True)

    rewrite()
    edit(change)
    assert [problem.code for problem in run().problems] == ["table.struck-through"]


def test_text_is_never_a_formula():
    def change(page):
        fill(page, 2, by="=1+1", comment="=A1")
        page[f"{BY}2"].data_type = page[f"{COMMENT}2"].data_type = "s"

    rewrite()
    edit(change)
    rewrite()
    cells = [cell for page in openpyxl.load_workbook("review.xlsx") for row in page for cell in row]
    assert [cell.data_type for cell in cells if cell.value in ("=1+1", "=A1")] == ["s", "s"]


def foreign():
    openpyxl.Workbook().save("review.xlsx")


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (foreign, "review.not-a-checklist"),
        (lambda: write("review.xlsx", b"not a zip"), "workbook.damaged"),
        (lambda: edit(lambda page: page.cell(2, 14, "my note")), "review.own-content"),
        (lambda: edit(lambda page: page.cell(1, 6, "Outcome")), "review.no-headings"),
        (lambda: edit(lambda page: page.delete_rows(1), sheet=-1), "review.damaged-record"),
    ],
)
def test_nothing_is_overwritten_that_would_be_lost(answered, spoil, code):
    design(A1, head="")
    spoil()
    before = Path("review.xlsx").read_bytes()
    with pytest.raises(InputError) as raised:
        rewrite()
    assert (raised.value.problems[0].code, Path("review.xlsx").read_bytes()) == (code, before)


def test_a_checklist_of_the_first_version_keeps_its_answers():
    with zipfile.ZipFile(ROOT / "tests/released/package-1.zip") as package:
        write("review.xlsx", package.read("checklist.xlsx"))

    def change(page):
        for column, value in enumerate(("A1", "peel-and-creep", "Peel", "OK", "Surveyor", "2027-01-05"), 1):
            page.cell(2, column, value)

    edit(change, sheet=2)
    rewrite()
    assert "Surveyor" in texts("Earlier answers")
    assert open_by_joint()["A1"] == 7


@pytest.mark.usefixtures("no_typesetting")
def test_a_package_holds_the_projects_workbook_and_verifies(answered, cli):
    Path("ship.yaml").unlink()
    write("cvcheck-project.yaml", "cvcheck_project: 1\nreview_file: review.xlsx\nfail_on_open: true\n")
    write("hull/ship.yaml", "cvcheck: 1\njoints:\n" + bracket("A1", "../a.yaml"))
    assert cli("package", "hull", "-o", "p.zip", "--date=2027-01-15").status == 0
    assert cli("verify", "p.zip").status == 0
    with zipfile.ZipFile("p.zip") as package:
        assert package.read("inputs/review.xlsx") == Path("review.xlsx").read_bytes()
        shown = texts("Manual items", io.BytesIO(package.read("checklist.xlsx")))
    assert shown.count("Quality") == 1 + 6  # for the project and A1's system


def test_documents_group_the_questions_and_shorten_the_checks():
    design(
        bracket("A1", area="20 mm2"), bracket("A2", area="20 mm2"), head="project: {hull_number: H-7, company: Yard}\n"
    )
    result = run()
    for name, options in (("short", {}), ("full", {"detail": "full"}), ("ja", {"language": "ja"})):
        write_checklist(result, f"{name}.md", **options)
    short, full, japanese = (Path(f"{name}.md").read_text("utf-8") for name in ("short", "full", "ja"))
    rule = result.joints[0].governing.rule
    assert (short.count(rule), full.count(rule)) == (1, 2)
    assert ("| PASS |" in short, "| PASS |" in full) == (False, True)
    assert (short.count("surface-treatment"), japanese.count("surface-treatment")) == (1, 0)
    assert all(each in short for each in ("Hull number: H-7", "Company: Yard", "| OPEN |  |  |  | A1, A2 |"))


def test_a_named_workbook_that_is_missing_gives_no_verdict_until_it_is_written(cli):
    assert [problem.code for problem in run().problems] == ["review.not-written"]
    assert cli("checklist", "ship.yaml", "-o", "other.xlsx").status == 2
    assert cli("checklist", "ship.yaml", "-o", "review.xlsx").status == 0
    assert run().verdict == "pass"


def test_systems_with_the_same_name_have_a_question_each():
    system("b.yaml", "Epoxy", treatment="Degreased")
    rewrite()

    def answer_first_system(page):
        for row in range(2, page.max_row + 1):
            if page.cell(row, 1).value == "Bonding system: Epoxy (a.yaml)":
                fill(page, row)

    before = open_by_joint()
    edit(answer_first_system)
    after = open_by_joint()
    assert after["A1"] < before["A1"]
    assert after["B1"] == before["B1"]


def lost(path="."):
    result = cvcheck.check(path, date=TODAY, fail_on_warning=True)
    assert result.problems == ()
    return [(each.code, each.location.file) for each in result.failures]


def test_a_rejection_that_covers_no_joint_warns(answered):
    add_row("A2", "surface-treatment", "NOT OK")
    assert lost() == []
    design(A1, bracket("A3"), B1)
    assert lost() == lost("ship.yaml") == [("review.stray-rejection", "review.xlsx")]
    assert rewrite() == []  # the run has said it
    assert lost() == [("review.stray-rejection", "review.xlsx")]
    design(A1, B1)
    assert lost() == [("review.stray-rejection", "review.xlsx")]


def test_a_rejection_of_another_files_joint_is_not_lost(answered):
    add_row("A2", "surface-treatment", "NOT OK")
    write("other.yaml", f"cvcheck: 1\nreview_file: review.xlsx\njoints:\n{A2}")
    design(A1, B1)
    assert lost() == lost("ship.yaml") == []


@pytest.mark.parametrize(
    ("answer", "warns"),
    [
        ({}, False),
        ({"date": datetime.date(2027, 1, 4)}, False),
        ({"date": datetime.date(2027, 1, 6)}, True),
        ({"result": "NOT OK", "date": datetime.date(2027, 1, 4)}, True),
        ({"result": "NOT OK", "by": None}, True),
    ],
)
def test_a_checklist_under_another_name_warns_if_it_adds_anything(answered, answer, warns):
    linked = Path("review.xlsx").read_bytes()
    edit(lambda page: fill(page, 2, **answer))
    shutil.copy("review.xlsx", "returned.xlsx")
    Path("review.xlsx").write_bytes(linked)
    assert lost() == [("review.unread", "returned.xlsx")] * warns


def test_a_checklist_that_nothing_names_warns_of_a_rejection_unless_it_is_a_packages(answered):
    design(A1, A2, B1, head="")
    assert lost() == []
    edit(lambda page: fill(page, 2, "NOT OK"))
    assert lost() == [("review.unread", "review.xlsx")]
    write("sent/manifest.json", '{"cvcheck_package": 2}')
    shutil.move("review.xlsx", "sent/checklist.xlsx")
    assert lost() == []
