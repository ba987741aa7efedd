"""Files of one name in two folders are two files, though the specifications name them in the same words."""

import math

import pytest

import cvcheck
from tests.helpers import bonded, joint, welded, write

SCATTER = (0.97, 1.0, 1.03, 0.99, 1.01)


def coupons(severity):
    return {"data.csv": "Strength (MPa)\n" + "".join(f"{15 / severity * each:.3f}\n" for each in SCATTER)}


def load_curves(severity):
    return {
        f"curves/{number}.csv": f"Load (N)\n0\n1000\n{6000 / severity * each:.1f}\n500\n"
        for number, each in enumerate(SCATTER)
    }


def oven(severity):
    rows = ["Oven (°C),Time (h),Strength (N)"]
    for celsius, hours in [(50, 0), (50, 400), (50, 2500), (70, 400), (70, 2500)]:
        loss = 0.002 * severity * math.sqrt(hours) * (celsius - 40) / 10
        rows += [f"{celsius},{hours},{900 * math.exp(-loss) * each:.1f}" for each in SCATTER]
    return {"data.csv": "\n".join(rows) + "\n"}


def system(severity):
    blocks = "ageing: {retention: 0.7, cv_growth: 1.2}\ntemperature: {retention: 0.7}\n"
    strength = f"strength: {{mean: {20 / severity} MPa, cv: 0.06, cohesive_failure: 85 %}}\n"
    return {"data.yaml": f"cvcheck_system: 1\nname: Epoxy\n{strength}{blocks}"}


def spectrum(severity):
    return {"data.csv": f"range (MPa),cycles\n{60 * severity},1000\n120,100\n"}


def history(severity):
    return {"data.csv": f"Stress (MPa)\n0\n{110 * severity}\n10\n60\n0\n"}


def curve(severity):
    line = f"slope: 3\nlog_c_design: {13 - severity}\nfatigue_limit: 20 MPa\n"
    valid = "validity: {stress_range_max: 150 MPa, stress_ratio_min: -1, stress_ratio_max: 0.1, cycles_max: 1e7}\n"
    return {"data.yaml": f"cvcheck_curve: 1\nname: Detail\nsource: Made up\n{line}{valid}"}


TABLE = "{file: data.csv, column: Strength}"
OVEN = "{file: data.csv, column: Strength, time_column: Time, temperature_column: Oven}"
ON_A_CURVE = {"id": "A", "material_class": "sn-curve", "curve": "data.yaml"}
READERS = {
    "unaged coupons": (coupons, bonded(strength=f"{{tests: {TABLE}, cohesive_failure: 85 %}}")),
    "aged coupons": (coupons, bonded(ageing=f"{{tests: {TABLE}}}")),
    "hot coupons": (coupons, bonded(temperature=f"{{tests: {{60 °C: {TABLE}}}}}")),
    "load curves": (load_curves, bonded(ageing="{tests: {curves: [curves/*.csv], column: Load, area: 400 mm2}}")),
    "oven tests": (oven, bonded(ageing=f"{{accelerated: {OVEN}, service_life: 20 years, service_temperature: 25 °C}}")),
    "bonding system": (system, bonded(bonding_system="data.yaml", strength=None, ageing=None, temperature=None)),
    "spectrum": (spectrum, welded("spectrum: {file: data.csv}, stress_ratio: 0.1")),
    "history": (history, welded("history: {file: data.csv, column: Stress}, repeats: 1000")),
    "curve": (curve, joint({**ON_A_CURVE, "loads": "[{name: L, stress_range: 60 MPa, stress_ratio: 0, cycles: 1e5}]"})),
}


def measures(result):
    assert result.problems == ()
    return [[(each.rule, each.value, each.limit) for each in checked.checks] for checked in result.joints]


@pytest.mark.parametrize(("data", "specification"), READERS.values(), ids=READERS)
def test_each_joint_gets_the_data_of_its_own_folder(data, specification):
    write("cvcheck-project.yaml", "cvcheck_project: 1\n")
    for folder, severity in (("mild", 1), ("severe", 1.25)):
        for name, text in {"joint.yaml": specification, **data(severity)}.items():
            write(f"{folder}/{name}", text)
    mild, severe = measures(cvcheck.check(["mild/joint.yaml", "severe/joint.yaml"]))
    assert mild != severe
    assert measures(cvcheck.check(["severe/joint.yaml", "mild/joint.yaml"])) == [severe, mild]
