"""A joint put together with its bonding system. The oven tests are made up."""

import math

from cvcheck.materials.adhesive.exhibits import exhibits, oven_exhibits
from tests.helpers import bonded, checked, refused, write

OVEN = "accelerated: {file: oven.csv, column: Strength, time_column: Time, temperature_column: Oven}"
SERVICE = "service_life: 20 years, service_temperature: 25 °C"


def write_system():
    cells = [(50, 0), *((oven, hours) for oven in (50, 60, 70) for hours in (500, 2000))]
    rows = [
        f"{oven},{hours},{20 * scatter * math.exp(-0.002 * 2 ** ((oven - 50) / 10) * math.sqrt(hours)):.4f}"
        for oven, hours in cells
        for scatter in (0.95, 0.98, 1.0, 1.02, 1.05)
    ]
    write("oven.csv", "\n".join(["Oven (°C),Time (h),Strength (MPa)", *rows]))
    write("s.yaml", f"cvcheck_system: 1\nname: Made up\nageing: {{{OVEN}}}\n")


def test_the_system_has_the_oven_tests_and_the_joint_its_service():
    write_system()
    apart = checked(bonded(bonding_system="s.yaml", ageing=f"{{{SERVICE}}}"))
    assert apart.values["retention"] == checked(bonded(ageing=f"{{{OVEN}, {SERVICE}}}")).values["retention"]
    assert oven_exhibits(apart)[-1] in list(exhibits(apart))


def test_a_joint_cannot_restate_its_systems_ageing():
    write_system()
    assert refused(bonded(bonding_system="s.yaml")).code == "adhesive.given-twice"
