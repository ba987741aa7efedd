"""Small made-up specification workbooks for tests."""

from pathlib import Path

import openpyxl

MAIN = [["cvcheck", 1]]
JOINTS = [
    ["id", "material_class", "bond_area (mm2)", "bonding_system", "reliability_index", "safety_factor", "load.name",
     "load.type", "load.force (N)"],
    ["BR-01", "adhesive", 400, "Epoxy", 1.5, 1.5, "Weight", "static", 200],
    ["BR-02", "adhesive", 500, "Epoxy", 1.5, 1.5, "Weight", "static", 300],
]  # fmt: skip
FACTORS = [["ageing.retention", 0.7], ["ageing.cv_growth", 1.2], ["temperature.retention", 0.7]]
EPOXY = [
    ["cvcheck_system", 1],
    ["name", "Made-up epoxy"],
    ["strength.mean (MPa)", 20],
    ["strength.cv", 0.06],
    ["strength.cohesive_failure (%)", 85],
    *FACTORS,
]


def workbook(name="design.xlsx", **changes):
    """A keyword replaces or adds a sheet, and None removes it. A cell given as a pair has that number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in {"cvcheck": MAIN, "Joints": JOINTS, "Epoxy": EPOXY, **changes}.items():
        if rows is not None:
            sheet = book.create_sheet(title)
            for number, row in enumerate(rows, 1):
                for column, value in enumerate(row, 1):
                    value, shown_as = value if isinstance(value, tuple) else (value, None)
                    cell = sheet.cell(number, column, value)
                    cell.number_format = shown_as or cell.number_format
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    book.save(name)
    return name


def changed(rows, row, column, value):
    """A copy with one cell replaced. Both count from 1."""
    copy = [list(each) for each in rows]
    copy[row - 1][column - 1] = value
    return copy
