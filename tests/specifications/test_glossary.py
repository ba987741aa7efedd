"""Messages in the words of a sheet."""

import pytest

import cvcheck
from cvcheck.rendering.ci import findings
from tests.helpers import rule_file, write
from tests.workbooks import EPOXY, JOINTS, MAIN, changed, workbook

HEAD = ["id", "material_class", "bonding_system", "bond.width (mm)", "bond.length (mm)", "reliability_index"]
HEAD += ["safety_factor", "load.name", "load.type", "load.force.y (N)", "load.at.z (mm)"]
BENT = ["B1", "adhesive", "Epoxy", 60, 40, 1.5, 1.5, "mass", "static", 20, 50]


def said(path, language="en", **options):
    return cvcheck.render(cvcheck.check(path, **options), language=language)


@pytest.mark.parametrize(
    ("language", "remedy"), [("en", "Add 'yes' under 'Stiff foot' if"), ("ja", "「取付脚の十分な剛性」に「はい」")]
)
def test_a_key_with_no_column_goes_by_its_title(language, remedy):
    text = said(workbook(Joints=[HEAD, BENT]), language)
    assert remedy in text
    assert "stiff_foot" not in text
    assert "'mass'" in text  # the load's name, though it is a key too


def test_a_key_goes_by_the_heading_that_it_has():
    main = [*MAIN, ["columns.bond.stiff_foot", "Ribs {A}"]]
    assert "Add 'yes' under 'Ribs {A}' if" in said(workbook(cvcheck=main, Joints=[[*HEAD, "Ribs {A}"], BENT]))


def test_a_csv_schedule_is_reworded_and_keeps_its_settings_in_yaml():
    write("Epoxy", "cvcheck_system: 1\nname: E\nstrength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}\n"
          "ageing: {retention: 0.7, cv_growth: 1.2}\ntemperature: {retention: 0.7}\n")  # fmt: skip
    path = write("j.yaml", "cvcheck: 1\nschedule: {file: j.csv}\n")
    write("j.csv", f"{','.join(HEAD)}\n{','.join(map(str, BENT))}\n")
    assert "Add 'yes' under 'Stiff foot' if" in said(path)
    write("j.csv", f"{','.join(HEAD)},Paint\n{','.join(map(str, BENT))},Red\n")
    assert "list it under 'ignore'.\n" in said(path)


def test_codes_arguments_and_fingerprints_stay(monkeypatch):
    def identities():
        result = cvcheck.check(workbook(Joints=[HEAD, BENT]))
        return [(each.code, each.arguments) for each in result.problems], [
            each.fingerprint for each in findings(result)
        ]

    reworded = identities()
    monkeypatch.setattr("cvcheck.api.in_words_of_sheets", lambda result, _: result)
    assert identities() == reworded


def test_a_setting_is_named_as_its_table_needs_it_and_explained_once():
    rows = [["name", "min_temperature (°C)", "max_temperature (°C)", "Paint"], ["Deck", -10, 50, "Red"]]
    text = said(workbook(cvcheck=[*MAIN, ["environments.file", "Places"]], Places=rows))
    assert "list it under 'environments.ignore'." in text
    assert text.count("add a row to the sheet 'cvcheck', with its name in column A") == 1


def test_a_value_on_a_sheet_of_keys_goes_by_its_label():
    assert "'ageing.retention' is '7', but" in said(workbook(Epoxy=changed(EPOXY, 6, 2, 7)))


def test_a_rules_remedy_is_reworded_but_not_what_fills_its_gaps():
    rules = rule_file(
        "fields: [{name: part, type: text, applies_to: [adhesive], title: Part}]\n"
        "rules: [{id: own, applies_to: [adhesive], title: Own, source: Own, require: safety_factor > 2,"
        " remedy: \"Raise 'safety_factor' of '{part}'.\"}]\n"
    )
    rows = [[*changed(JOINTS, 1, 6, "Safety factor")[0], "part"], [*JOINTS[1], "reliability_index"]]
    rows[0][4] = "Reliability index"
    assert "Raise 'Safety factor' of 'reliability_index'." in said(workbook(Joints=rows), rules=[rules])


def test_an_empty_cell_for_the_bonding_system_is_one_fault():
    (problem,) = cvcheck.check(workbook(Joints=changed(JOINTS, 2, 4, None))).problems
    assert (problem.code, problem.location.cell) == ("schedule.empty-cell", "D2")


def test_a_missing_column_is_one_fault_and_an_empty_cell_is_its_own():
    rows = [BENT, ["B2", *BENT[1:]]]
    assert len(cvcheck.check(workbook(Joints=[HEAD, *rows])).problems) == 1
    assert len(cvcheck.check(workbook(Joints=[[*HEAD, "bond.stiff_foot"], *rows])).problems) == 2


def test_a_key_that_is_not_known_is_quoted_as_typed():
    assert "'retention'" in cvcheck.check(workbook(Epoxy=[*EPOXY[:7], ["retention", 1]])).problems[-1].fault


def test_a_table_of_records_does_not_speak_of_joints():
    rows = [["name", "max_temperature (°C)"], ["Deck", 50], ["Hold", 40]]
    (problem,) = cvcheck.check(workbook(cvcheck=[*MAIN, ["environments.file", "Places"]], Places=rows)).problems
    assert problem.fault == "The table has no column for 'Lowest temperature'."


def test_a_setting_of_a_joints_own_table_is_not_taken_for_the_schedules():
    tests = [["Strength (MPa)", "Strength (N/mm2)"], *([20 + n / 10, 21] for n in range(6))]
    system = [*EPOXY[:2], *EPOXY[4:], ["strength.tests.file", "Tests"], ["strength.tests.column", "Strength"]]
    assert "under 'strength.tests.ignore'" in said(workbook(Epoxy=system, Tests=tests))
