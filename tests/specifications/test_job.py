"""Environments and bonding systems that a job defines by name. Everything here is made up."""

import openpyxl
import pytest

import cvcheck
from tests.helpers import bonded, check, checked, find, rule_file, write

DECK = "{name: Open deck, min_temperature: -10 °C, max_temperature: 122 °F, exposure: outdoors}"
DECLARED = "strength: {mean: 30 MPa, cv: 0.06, cohesive_failure: 85 %}, ageing: {retention: 0.7, cv_growth: 1.2}"
EPOXY = f"{{name: Epoxy, {DECLARED}, temperature: {{retention: 0.7}}}}"
SYSTEMS = """\
name,strength.mean (MPa),strength.cv,strength.cohesive_failure,ageing.retention,ageing.cv_growth,temperature.retention
Epoxy,30,0.06,0.85,0.7,1.2,0.7
"""
ENVIRONMENTS = "Environment,Lowest temperature (°C),最高温度 (°F)\nOpen deck,-10,122\n"
ITEMS = """\
id,material_class,bonding_system,environment,bond_area,reliability_index,safety_factor,load.name,load.type,load.force
A,adhesive,Epoxy,Open deck,400 mm2,1.5,1.5,W,static,200 N
"""


def job(environments=f"[{DECK}]", systems=f"[{EPOXY}]", more="", **changes):
    keys = {
        "strength": None,
        "ageing": None,
        "temperature": None,
        "bonding_system": "Epoxy",
        "environment": "Open deck",
    }
    return f"{bonded(**keys | changes)}environments: {environments}\nbonding_systems: {systems}\n{more}"


def values(result):
    assert result.problems == ()
    return [result.joints[0].values[name] for name in ("mean_strength", "max_temperature", "environment_name")]


def test_in_yaml():
    assert values(check(job(environment="open  deck"))) == [30, 50, "Open deck"]


def test_in_csv_files_of_another_folder():
    tables = {"environments": ENVIRONMENTS, "bonding_systems": SYSTEMS, "schedule": ITEMS}
    text = "".join(f"{key}: {{file: {write(f'data/{key}.csv', rows)}}}\n" for key, rows in tables.items())
    assert values(check(f"cvcheck: 1\n{text}")) == [30, 50, "Open deck"]


def test_in_the_sheets_of_a_workbook():
    book = openpyxl.Workbook()
    main = "cvcheck,1\nenvironments.file,Places\nBonding systems: sheet or file,Glues"
    for name, rows in {"cvcheck": main, "Joints": ITEMS, "Places": ENVIRONMENTS, "Glues": SYSTEMS}.items():
        sheet = book.create_sheet(name)
        for row in rows.splitlines():
            sheet.append(row.split(","))
    book.save("job.xlsx")
    result = cvcheck.check("job.xlsx")
    assert (values(result), result.joints[0].notes) == ([30, 50, "Open deck"], ())


def test_a_file_still_works_beside_names():
    write("other.yaml", EPOXY.replace("{name", "{cvcheck_system: 1, name").replace("30 MPa", "25 MPa"))
    assert values(check(job(bonding_system="other.yaml")))[0] == 25


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (job(environment="Open dek"), "job.undefined", "Did you mean 'Open deck'"),
        (job(bonding_system="Epoxi"), "job.undefined", "Did you mean 'Epoxy'"),
        (bonded(environment="Deck"), "job.undefined", "environments"),
        (job(f"[{DECK}, {DECK}]"), "job.defined-twice", "Open deck"),
        (job(systems=f"[{EPOXY.replace('Epoxy', 'joint.yaml')}]"), "job.name-is-file", "joint.yaml"),
        (job(more="coupons: [{system: Epoxi, series: aged}, {system: Epoxi, series: aged}]"), "job.undefined", "Epoxy"),
        (job("[{name: Open deck, min_temperature: 0 °C}]"), "schema.missing-key", "max_temperature"),
        (job("{file: absent.csv}"), "file.missing", "absent.csv"),
        (job("Open deck"), "schema.wrong-shape", "environments"),
        (job(f"[{DECK.replace('-10', '90')}]"), "environment.range-swapped", "lowest"),
    ],
)
def test_one_cause_gives_one_error(text, code, words):
    (problem,) = check(text).problems
    assert (problem.code, words in problem.message) == (code, True)


def exposure_rules(choices):
    field = f"{{name: exposure, type: text, title: E, choices: {choices}}}"
    rule = "{id: yard.a, title: A, source: S, require: max_temperature <= 40}"
    return [rule_file(f"applies_to: [adhesive]\nfields: [{field}]\nrules: [{rule}]")]


def test_a_companys_exposure_takes_the_environments_in_its_own_spelling():
    rules = exposure_rules("[indoors, outdoors]")
    joint = checked(job(), rules=rules)
    assert (joint.values["exposure"], find(joint, "yard.a").value) == ("outdoors", 50)
    assert checked(job(exposure="indoors"), rules=rules).values["exposure"] == "indoors"
    assert check(job(), rules=exposure_rules("[dry, wet]")).problems[0].code == "schema.not-a-choice"


def test_a_faulty_environment_is_not_followed_by_an_error_about_the_exposure():
    assert [each.code for each in check(job("{file: absent.csv}"), rules=exposure_rules("[outdoors]")).problems] == [
        "file.missing"
    ]


def test_a_companys_own_field_named_environment_keeps_its_meaning():
    rules = rule_file("applies_to: [adhesive]\nfields: [{name: environment, type: text, title: Place}]")
    assert checked(bonded(environment="deck"), rules=[rules]).values["environment"] == "deck"
