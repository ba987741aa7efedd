"""A made-up project that uses every kind of formula, with some inputs and limits left open."""

import math
import random
import re
import shutil
from datetime import date

import cvcheck
from tests.helpers import EXAMPLES, OLD_JOB, bonded, rule_file, write

RULES = """
cvcheck_rules: 1
name: yard
extends: [default]
applies_to: [adhesive]
parameters:
  cv_max: <cv_max>
  derating:
    title: Derating
    source: Made up
    lookup: [text, linear]
    table:
      static: {-20: 1.0, 40: 1.0, 80: <hot>}
      high_cycle: {-20: 0.9, 40: 0.9, 80: 0.5}
      thermal_cycle: {-20: 0.9, 80: 0.4}
  from_size: {title: From, source: Made up, lookup: [steps_from], table: {100: 1, 400: 2, 5000: 3}}
  up_to_size: {title: Up to, source: Made up, lookup: [steps_up_to], table: {100: 1, 400: 2, 5000: 3}}
  by_maker: {title: By maker, source: Made up, table: {Acme: 1, Other: 2}}
fields:
  - {name: heat, type: number, title: Heat, required: false}
  - {name: maker, type: text, title: Maker, required: false}
  - {name: made, type: date, title: Made, required: false}
quantities:
  - {name: derated, title: Derated, source: Made up, when: given(heat), formula: "derating[load_type, heat]"}
  - name: steps
    title: Steps
    source: Made up
    when: given(heat)
    formula: from_size[bond_area] + 10 * up_to_size[bond_area] + 100 * by_maker[maker]
  - name: signs
    title: Signs
    source: Made up
    when: given(heat)
    formula: -heat ** 2 + 2 ** 3 ** 2 - (1 - heat) / (2 * 3)
  - name: lazy
    title: Lazy
    source: Made up
    when: given(heat) and heat != 70 and 1 / (70 - heat) > 0
    formula: 1 / (70 - heat)
rules:
  - {id: yard.derated, title: Derated, source: Made up, when: given(derated), require: derated >= 0.8}
  - {id: yard.age, title: Age, source: Made up, when: given(made), require: 'date("today") - made <= 30'}
"""
SYSTEM = """material_class: adhesive
    ageing: {retention: 0.7, cv_growth: 1.2}
    temperature: {retention: 0.7}
    reliability_index: 1.5
    safety_factor: 1.5"""
STRENGTH = "strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}"
LAP = (
    "adherends: [{thickness: 3 mm, modulus: 70 GPa}, {thickness: 1.6 mm, modulus: 70 GPa}], "
    "bond_line: 0.25 mm, shear_modulus: 550 MPa"
)
JOINTS = """
cvcheck: 1
environments:
  - {name: Deck, min_temperature: 5 °C, max_temperature: 23 °C,
     vertical_acceleration: <hot> g, horizontal_acceleration: 0.6 g}
joints:
  - id: AREA
    title: '=HYPERLINK("https://example.com")'
    <system>
    <strength>
    bond_area: <area> mm2
    loads: [{name: "{=1+1}", type: static, force: 200 N}]
  - id: TYPE
    <system>
    <strength>
    bond_area: 130 mm2
    loads: [{name: Weight, type: <type>, force: 200 N}]
  - id: CASES
    <system>
    <strength>
    bond_area: 400 mm2
    loads:
      - {name: Weight, type: static, force: <force> N, permanent: true}
      - {name: Roll, type: high_cycle, force: 100 N}
      - {name: Heat, type: thermal_cycle, force: 100 N, with: [Roll]}
  - id: ALONE
    <system>
    <strength>
    bond_area: 400 mm2
    loads: [{name: A, type: static, force: <force> N}, {name: B, type: static, force: 500 N}]
  - id: ARM
    <system>
    <strength>
    bond: {width: 40 mm, length: 60 mm, stiff_foot: <stiff>}
    loads: [{name: Box, type: static, mass: 5 kg, acceleration: {y: -2 g, z: 1 g}, at: {z: 50 mm}}]
  - id: ITEM
    <system>
    <strength>
    environment: Deck
    bond: {width: 40 mm, length: 60 mm, stiff_foot: true}
    item: {mass: <service> kg, mounted_on: <mounting>, at: {x: 10 mm, y: -5 mm, z: 50 mm}}
    loads: [{name: Hand, type: static, force: <force> N}]
  - id: ROUND
    <system>
    <strength>
    bond: {diameter: 40 mm, stiff_foot: true}
    loads: [{name: Pull, type: static, force: {x: <force> N}, at: {y: 5 mm, z: 30 mm}}]
  - id: PARTS
    <system>
    <strength>
    bond: {width: 40 mm, length: 60 mm, foot_thickness: 6 mm, foot_modulus: 70 GPa}
    adhesive_layer: {thickness: 0.5 mm, shear_modulus: 350 MPa}
    part_tests: {values: [3150 N, 3080 N, 3210 N], along: y, at: {x: 5 mm, z: 80 mm}, cohesive_failure: 80 %}
    loads: [{name: Pull, type: static, force: {y: <force> N}, at: {z: 30 mm}}]
  - id: LAP
    <system>
    strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %, lap: {overlap: 12.5 mm, <lap>}}
    lap: {overlap: 100 mm, <lap>}
    bond: {width: 10 mm, length: 100 mm}
    loads: [{name: Pull, type: static, force: <force> N}]
  - id: OVEN
    material_class: adhesive
    <strength>
    bond_area: 400 mm2
    ageing:
      accelerated: {file: oven.csv, column: Strength, time_column: Time, temperature_column: Oven}
      service_life: 20 years
      service_temperature: <service> °C
    temperature: {retention: 0.7}
    reliability_index: 1.5
    safety_factor: 1.5
    loads: [{name: Weight, type: static, force: 200 N}]
  - id: COUPONS
    material_class: adhesive
    bonding_system: outfitting/systems/acrylic.yaml
    lap: {overlap: 12.5 mm, <lap>}
    reliability_index: 1.5
    safety_factor: 1.5
    bond_area: <area> mm2
    loads: [{name: Weight, type: static, force: 200 N}]
  - id: SCATTER
    <system>
    strength: {mean: 20 MPa, cv: 0.105, cohesive_failure: 85 %}
    bond_area: 400 mm2
    loads: [{name: Weight, type: static, force: 200 N}]
  - id: TABLES
    <system>
    <strength>
    bond_area: <size> mm2
    heat: <heat>
    maker: ＡＣＭＥ
    made: <made>
    loads: [{name: Weight, type: static, force: 200 N}]
  - id: WAIVED
    <system>
    <strength>
    bond_area: <waived> mm2
    loads: [{name: Weight, type: static, force: 200 N}]
    waivers: [{rule: adhesive.strength, reason: Trial, approved_by: Design section, expires: 2099-01-01, up_to: 120 %}]
  - id: WELD
    material_class: a6n01-t5-fsw
    corrosion: <corrosion>
    stress_direction: transverse
    kissing_bond_free: true
    loads:
      - {name: A, stress_range: <range> MPa, stress_ratio: 0.1, cycles: 2e6}
      - {name: B, stress_max: 20 MPa, stress_min: -10 MPa, cycles: 1e5}
  - id: RIDERS
    material_class: a6n01-t5-fsw
    corrosion: <corrosion>
    stress_direction: transverse
    kissing_bond_free: true
    static_stress: 5 MPa
    stress_concentration: 1.25
    range_factor: 1.1
    loads:
      - {name: A, stress_range: <range> MPa, stress_ratio: 0.1, cycles: 2e3, with: [B, C]}
      - {name: B, stress_max: 2 MPa, stress_min: -30 MPa, cycles: 1e5}
      - {name: C, stress_amplitude: 20 MPa, mean_stress: 1 MPa, cycles: 1e5}
  - id: ENDLESS
    material_class: a6n01-t5-base
    corrosion: false
    loads: [{name: A, stress_range: <range> MPa, stress_ratio: <ratio>, cycles: unlimited}]
  - id: CURVE
    material_class: sn-curve
    curve: curve.yaml
    loads: [{name: Wheel, stress_range: <range> MPa, stress_ratio: 0.1, cycles: 1e6}]
  - id: PRINTED
    material_class: sn-curve
    curve: {name: T, source: Made up, category: <area> MPa, slope: 3, knee: {cycles: 5e6, slope: 5},
            fatigue_limit: knee, validity: {stress_range_max: 300 MPa, stress_ratio: any, cycles_max: 1e9}}
    range_factor: 1.1
    loads: [{name: A, stress_range: <range> MPa, stress_ratio: <ratio>, cycles: 1e6}]
  - id: SPECTRUM
    material_class: a6n01-t5-base
    corrosion: false
    loads:
      - {name: Sea, spectrum: {file: outfitting/data/hatch-spectrum.csv}}
      - {name: Wheel, stress_range: 20 MPa, stress_ratio: 0.1, cycles: 1000}
"""
FIRST = {
    **{"area": 400, "type": "high_cycle", "force": 100, "stiff": "true", "service": 25, "cv_max": 0.10},
    **{"hot": 0.6, "size": 400, "heat": 70, "made": "2027-01-01", "waived": 80},
    **{"corrosion": "false", "range": 40, "ratio": 0.1, "mounting": "wall"},
}
SECOND = {
    **{"area": 60, "type": "static", "force": 700, "stiff": "false", "service": 45, "cv_max": 0.11},
    **{"hot": 0.9, "size": 450, "heat": 65, "made": "2026-12-16", "waived": 70},
    **{"corrosion": "true", "range": 130, "ratio": 0.6, "mounting": "ceiling"},
}


def checked_project(values):
    shutil.copytree(OLD_JOB, "outfitting", dirs_exist_ok=True)
    shutil.copy(EXAMPLES / "fitted-curve" / "curve.yaml", "curve.yaml")
    write("oven.csv", _oven_tests())
    for name, text in (("joints.yaml", JOINTS), ("yard.yaml", RULES)):
        for key, value in {"system": SYSTEM, "strength": STRENGTH, "lap": LAP, **values}.items():
            text = text.replace(f"<{key}>", str(value))
        write(name, text)
    result = cvcheck.check("joints.yaml", rules=["yard.yaml"], date=date(2027, 1, 15))
    assert not result.problems, [str(each) for each in result.problems]
    return result


def _oven_tests():
    noise, lines = random.Random(1), ["Oven (°C),Time (h),Strength (N)"]
    for oven, time in [(50, 0), *((oven, time) for oven in (50, 60, 70) for time in (300, 1000, 2500))]:
        loss = 0.1 * math.exp(0.7 * (11605 / 323.15 - 11605 / (oven + 273.15))) * math.sqrt(time / 2500)
        lines += [f"{oven},{time},{900 * math.exp(noise.gauss(-loss, 0.04)):.1f}" for _ in range(6)]
    return "\n".join(lines) + "\n"


NAMES_ROW = 6
"""It is folded away, and has each column's name in the rule files."""


def columns(sheet, row=NAMES_ROW + 1):
    """The cells of a joint or load, by their names in the rules or, if they have none, by their titles."""
    names = (name.value or title.value for title, name in zip(sheet[2], sheet[NAMES_ROW], strict=True))
    return dict(zip(names, sheet[row], strict=True))


def many_loads(count, force=2):
    """Every other load is permanent, and so acts in the case of each of the rest."""
    loads = (f"{{name: L{each}, type: static, force: {force} N, permanent: {each % 2 == 1}}}" for each in range(count))
    return bonded(loads=f"[{', '.join(loads)}]".replace("True", "true").replace("False", "false"))


def long_rules():
    """Each is beyond one of Excel's limits, and fails a bond of 400 mm² with 200 N on it once the force is 500 N."""
    chain = " and ".join(f"1 / force > 1 / {400 + each}" for each in range(70))
    return rule_file(
        f"""applies_to: [adhesive]
parameters: {{cap: {{title: Cap, source: S, value: 400}}}}
rules:
  - {{id: yard.wide, title: Wide, source: S, capacity: true, require: "force <= min({", ".join(["cap"] * 300)})"}}
  - {{id: yard.chain, title: Chain, source: S, require: "{chain}"}}""",
        "long.yaml",
    )


def assert_within_excels_limits(book):
    for sheet in book:
        assert len(sheet.title) <= 31
        for formula in (cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            assert len(formula) <= 8192
            assert all(len(text) <= 255 for text in formula.split('"')[1::2])
            arguments = []
            for sign in re.findall(r"[(,)]", re.sub(r""" "[^"]*" | '[^']*' """, "", formula, flags=re.VERBOSE)):
                if sign == "(":
                    arguments.append(1)
                    assert len(arguments) <= 64
                elif sign == ",":
                    arguments[-1] += 1
                else:
                    assert arguments.pop() <= 255
