"""Writes the made-up bracket schedule and coupon results of examples/outfitting.

Run `python examples/make_outfitting.py [FOLDER]` after a change here. Every run gives the same bytes.
"""

import io
import math
import random
import re
import sys
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean, stdev
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

SEED = 15
COUPON_AREA = 312.5  # mm², 25 mm wide with an overlap of 12.5 mm


class Bracket(NamedTuple):
    mark: str
    item: str
    location: str
    mounting: str  # "wall" or "ceiling"
    width: int  # mm
    length: int  # mm
    mass: float  # kg
    arm: int  # mm
    environment: str = "Inside"


DECK = [
    Bracket("BR-101", "Cable tray, 300 wide", "Car deck P, fr. 12", "wall", 60, 110, 27, 160),
    Bracket("BR-102", "Cable tray, 300 wide", "Car deck S, fr. 12", "wall", 60, 110, 21, 160),
    Bracket("BR-103", "Cable tray, 200 wide", "Car deck P, fr. 28", "wall", 50, 90, 15, 110),
    Bracket("BR-104", "Cable tray, 200 wide", "Car deck S, fr. 28", "wall", 50, 90, 13, 110),
    Bracket("BR-105", "Cable tray, 100 wide", "Car deck, fr. 41", "ceiling", 40, 40, 8, 90),
    Bracket("BR-106", "Fresh water pipe, 50A", "Void 3 P, fr. 22", "wall", 50, 70, 17, 75),
    Bracket("BR-107", "Fresh water pipe, 25A", "Void 3 S, fr. 22", "wall", 40, 50, 7, 55),
    Bracket("BR-108", "Grey water pipe, 65A", "Void 4, fr. 33", "ceiling", 60, 60, 22, 140),
    Bracket("BR-109", "Air duct", "Car deck, fr. 18", "ceiling", 60, 60, 12, 220),
    Bracket("BR-110", "Junction box", "Steering flat, fr. 2", "wall", 40, 50, 4.5, 70),
    Bracket("BR-111", "Starter panel", "Pump room, fr. 36", "wall", 80, 100, 28, 125),
    Bracket("BR-112", "Tool locker", "Steering flat, fr. 4", "wall", 80, 110, 32, 150),
    Bracket("BR-113", "Floodlight", "Mooring deck aft P", "wall", 60, 80, 6.5, 240, "Open deck"),
    Bracket("BR-114", "Floodlight", "Mooring deck aft S", "wall", 60, 80, 6.5, 240, "Open deck"),
    Bracket("BR-115", "Camera", "Stern ramp post P", "wall", 50, 50, 2.8, 180, "Open deck"),
    Bracket("BR-116", "Loudspeaker", "Sun deck, fr. 20", "wall", 50, 50, 3.4, 130, "Open deck"),
]
ACCOMMODATION = [
    Bracket("BR-201", "Display, 43 inch", "Saloon fwd, fr. 48", "wall", 50, 60, 12, 85),
    Bracket("BR-202", "Display, 32 inch", "Saloon aft, fr. 24", "wall", 40, 50, 7, 70),
    Bracket("BR-203", "Ceiling light", "Saloon, fr. 26 to 46", "ceiling", 30, 30, 2.2, 110),
    Bracket("BR-204", "Ceiling grid hanger", "Saloon, fr. 26 to 46", "ceiling", 40, 50, 6, 200),
    Bracket("BR-205", "Fan coil unit", "Saloon, fr. 35", "ceiling", 60, 60, 18, 160),
    Bracket("BR-206", "Cable tray, 100 wide", "Passage P, fr. 30", "wall", 40, 50, 6, 60),
    Bracket("BR-207", "Distribution board", "Passage S, fr. 30", "wall", 60, 80, 20, 90),
    Bracket("BR-208", "Water heater", "Kiosk, fr. 22", "wall", 80, 100, 26, 170),
    Bracket("BR-209", "Shelf", "Kiosk, fr. 23", "wall", 50, 70, 10, 140),
    Bracket("BR-210", "Hand dryer", "Toilet P, fr. 20", "wall", 40, 50, 4.5, 80),
    Bracket("BR-211", "Radio charger", "Wheelhouse, fr. 52", "wall", 30, 40, 1.6, 50),
]
ENVIRONMENTS = [
    ["Inside", 5, 45, 23, 25, "indoor", 0.5, 0.4],
    ["Open deck", -15, 55, 25, 25, "outdoor", 0.7, 0.5],
    ["Under the awning", 0, 45, None, None, "outdoor", None, None],
]
ENVIRONMENT_COLUMNS = {
    "Environment": 18,
    "Lowest temperature (°C)": 13,
    "Highest temperature (°C)": 13,
    "Ageing temperature (°C)": 13,
    "Service life (years)": 11,
    "Exposure": 10,
    "Vertical acceleration (g)": 13,
    "Horizontal acceleration (g)": 13,
}
BRACKET_COLUMNS = {
    "Mark": 9,
    "Item": 22,
    "Dwg No.": 12,
    "Location": 22,
    "Environment": 13,
    "Mounted on": 10,
    "Mass (kg)": 7,
    "Arm (mm)": 7,
    "Foot b (mm)": 8,
    "Foot l (mm)": 8,
    "Stiff foot": 7,
}


def row_of(bracket: Bracket) -> list[object]:
    drawing = "OF-" + bracket.mark.removeprefix("BR-")
    place = [bracket.location, bracket.environment, bracket.mounting]
    return [
        bracket.mark,
        bracket.item,
        drawing,
        *place,
        bracket.mass,
        bracket.arm,
        bracket.width,
        bracket.length,
        "yes",
    ]


def fill(sheet: Worksheet, title: str, columns: dict[str, int], rows: Iterable[Sequence[object]]) -> None:
    sheet.append([title])
    sheet.append(["Hull S-1042, list OF-100, revision B. Everything here is made up."])
    sheet.append([])
    sheet.append(list(columns))
    for row in rows:
        sheet.append(row)
    sheet["A1"].font = Font(bold=True, size=14)
    line = Side(style="thin", color="999999")
    for cells in sheet.iter_rows(min_row=4):
        for cell in cells:
            cell.border = Border(left=line, right=line, top=line, bottom=line)
    for cell, width in zip(sheet[4], columns.values(), strict=True):
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE5EE")
        cell.alignment = Alignment(wrap_text=True, vertical="center")
        sheet.column_dimensions[cell.column_letter].width = width
    sheet.freeze_panes = "B5"


def schedule() -> bytes:
    book, saved, fixed = Workbook(), io.BytesIO(), io.BytesIO()
    book.remove(book.worksheets[0])
    book.properties.creator = "Outfitting section"
    for name, title, brackets in (
        ("Deck", "Bonded brackets: decks and machinery spaces", DECK),
        ("Accommodation", "Bonded brackets: accommodation", ACCOMMODATION),
    ):
        fill(book.create_sheet(name), title, BRACKET_COLUMNS, map(row_of, brackets))
    fill(book.create_sheet("Environments"), "Conditions of service", ENVIRONMENT_COLUMNS, ENVIRONMENTS)
    book.save(saved)
    # A workbook records when it was saved, both in its properties and for each member of its zip file.
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(fixed, "w") as target:
        for name in source.namelist():
            data = re.sub(rb"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", b"2026-11-16T00:00:00Z", source.read(name))
            target.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return fixed.getvalue()


def coupons(noise: random.Random, count: int, strength: float, cv: float) -> list[float]:
    """Breaking forces in kN, scattered lognormally about a strength in MPa."""
    return [round(strength * COUPON_AREA / 1000 * noise.lognormvariate(0, cv), 2) for _ in range(count)]


def oven_retention(celsius: float, hours: float) -> float:
    """exp(-rate × √hours), with a rate of 0.0028 at 60 °C and an activation energy of 0.45 eV."""
    rate = 0.0028 * math.exp(0.45 * (11605 / 333.15 - 11605 / (celsius + 273.15)))
    return math.exp(-rate * math.sqrt(hours))


def epoxy_coupons(noise: random.Random) -> list[str]:
    lines = ["Made-up lap-shear results: toughened epoxy on aluminium", "", "Specimen,Hours aged,Fmax (kN),CF (%)"]
    for series, hours, count, strength, cv in (("U", 0, 20, 21, 0.04), ("A", 1000, 10, 16.8, 0.045)):
        for number, force in enumerate(coupons(noise, count, strength, cv), 1):
            lines.append(f"{series}{number},{hours},{force:.2f},{noise.randrange(80, 101, 5)}")
    return lines


def epoxy_oven(noise: random.Random) -> list[str]:
    lines = ["Made-up lap-shear results after dry heat", "Oven (°C),Time (h),Fmax (kN)"]
    lines += [f"23,0,{force:.2f}" for force in coupons(noise, 10, 21, 0.04)]
    for oven in (60, 70, 80):
        for hours in (500, 1500, 3000):
            forces = coupons(noise, 5, 21 * oven_retention(oven, hours), 0.045)
            lines += [f"{oven},{hours},{force:.2f}" for force in forces]
    return lines


def temperatures(noise: random.Random, strengths: dict[int, float]) -> list[str]:
    lines = ["Made-up lap-shear results at service temperatures", "Temperature (°C),Fmax (kN)"]
    for celsius, strength in strengths.items():
        lines += [f"{celsius},{force:.2f}" for force in coupons(noise, 6, strength, 0.04)]
    return lines


def production(noise: random.Random) -> list[str]:
    lines = ["Made-up witness coupons: one lot for each month of bonding", "Lot,Fmax (kN)"]
    for lot in ("September", "October", "November"):
        lines += [f"{lot},{force:.2f}" for force in coupons(noise, 5, 21.2, 0.035)]
    return lines


def machine_export(forces: list[float]) -> list[str]:
    """As a Japanese testing machine writes a series, with its summary rows."""
    lines = ["試験名,引張せん断 (架空のデータ)", "", "名前,最大点_試験力", "単位,kN"]
    lines += [f"1 _ {number},{force:.2f}" for number, force in enumerate(forces, 1)]
    return [*lines, f"平均,{mean(forces):.2f}", f"標準偏差,{stdev(forces):.2f}"]


def files() -> dict[str, bytes]:
    noise = random.Random(SEED)
    plain = {
        "data/epoxy-coupons.csv": epoxy_coupons(noise),
        "data/epoxy-oven.csv": epoxy_oven(noise),
        "data/epoxy-temperatures.csv": temperatures(noise, {-20: 19.5, 60: 15.8}),
        "data/acrylic-temperatures.csv": temperatures(noise, {0: 24.5, 45: 16.3}),
    }
    exported = {
        "data/acrylic-coupons.csv": machine_export(coupons(noise, 15, 24, 0.04)),
        "data/acrylic-aged.csv": machine_export(coupons(noise, 10, 18, 0.045)),
    }
    plain["data/epoxy-production.csv"] = production(noise)
    return {
        "brackets.xlsx": schedule(),
        **{name: "\n".join([*lines, ""]).encode() for name, lines in plain.items()},
        **{name: "\r\n".join([*lines, ""]).encode("cp932") for name, lines in exported.items()},
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("outfitting")
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for name, content in files().items():
        (folder / name).write_bytes(content)
