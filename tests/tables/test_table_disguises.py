"""A table that fails must never pass cleanly, however it is written. All the data are made up."""

import csv
import io
import random
from dataclasses import dataclass, field

import openpyxl
import pytest

from tests.helpers import bonded, check, welded, write

TRIALS = 10


@dataclass
class Sheet:
    """Columns by heading, the lines above them, and what the specification says about them."""

    columns: dict
    above: list = field(default_factory=list)
    keys: dict = field(default_factory=dict)

    def replace(self, position, heading, change=lambda value: value):
        items = list(self.columns.items())
        items[position] = heading or items[position][0], [change(value) for value in items[position][1]]
        self.columns = dict(items)

    def prepend(self, heading, values):
        self.columns = {heading: list(values), **self.columns}

    def __len__(self):
        return len(next(iter(self.columns.values())))

    def save(self, chance):
        rows = [*([line] for line in self.above), list(self.columns), *zip(*self.columns.values(), strict=True)]
        form = chance.choice([",", ",", ";", "\t", "xlsx"])
        if form == "xlsx":
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append(row)
            book.save(name := "table.xlsx")
        else:
            text = io.StringIO()
            csv.writer(text, delimiter=form).writerows(rows)
            name = write("table.csv", text.getvalue(), chance.choice(["utf-8", "utf-8-sig", "cp932", "utf-16"]))
        return "{" + ", ".join(f"{key}: '{value}'" for key, value in {"file": name, **self.keys}.items()) + "}"


def is_clean_pass(result):
    return result.exit_status == 0 and not any(
        each.joint.inputs.warnings or any(one.status == "warn" for one in each.checks) for each in result.joints
    )


def failing_spectrum():
    """On the base metal at R = 0.1 the damage is 1.56, and under 1 with any factor lost."""
    return Sheet({"Stress range (MPa)": [110, 120, 130], "Cycles": [900_000, 800_000, 700_000]})


def unchanged(sheet, chance):
    pass


def multiplier_in_heading(sheet, chance):
    heading = chance.choice(
        [
            "kilocycles",
            "Cycles (x1000)",
            "Cycles (thousands)",
            "n [10^3]",
            "繰返し数 (千回)",
            "kcycles",
            "Cycles / 1000",
        ]
    )
    sheet.replace(1, heading, lambda count: count // 1000)
    sheet.keys["cycles_column"] = heading


def multiplier_above(sheet, chance):
    sheet.above.append(chance.choice(["単位：千回", "Cycles in thousands", "Counts x 1000", "(×10^3 cycles)"]))
    sheet.replace(1, None, lambda count: count // 1000)


def shares(sheet, chance):
    whole, digits = chance.choice([(1, 2), (1, 4), (100, 1), (100, 2)])
    heading = chance.choice(["頻度", "n", "Cycles (%)" if whole == 100 else "Count"])
    sheet.replace(1, heading, lambda count: round(count / 2.4e6 * whole, digits))


def count_factor(sheet, chance):
    sheet.replace(1, None, lambda count: count // 25)
    sheet.columns[chance.choice(["Repeats", "年数", "Toistot", "k", ""])] = [25] * 3


def stress_factor(sheet, chance):
    sheet.replace(0, None, lambda stress: stress * 0.4)
    sheet.columns[chance.choice(["SCF", "Kt", "割増", "Kerroin"])] = [2.5] * 3


def one_year(sheet, chance):
    heading = chance.choice(["Cycles per year", "n (1/year)", "回数/年", "Annual cycles"])
    sheet.replace(1, heading, lambda count: count // 25)
    sheet.keys["cycles_column"] = heading


def thousands_marks(sheet, chance):
    mark = chance.choice(",. '")
    sheet.replace(1, None, lambda count: f"{count:,}".replace(",", mark))


def counts_under_another_name(sheet, chance):
    sheet.replace(1, chance.choice(["Occurrences", "Kpl", "度数"]))
    sheet.prepend(chance.choice(["N", "count", "回数"]), [1, 2, 3])


def amplitudes(sheet, chance):
    sheet.replace(0, chance.choice(["Sa (MPa)", "応力振幅 (MPa)", "Stress (MPa)"]), lambda stress: stress / 2)


def bin_edges(sheet, chance):
    upper, counts = sheet.columns.values()
    low, high = chance.choice([("from", "to"), ("min", "max"), ("下限", "上限")])
    sheet.columns = {f"{low} (MPa)": [each - 10 for each in upper], f"{high} (MPa)": upper, "Cycles": counts}


def ratio_in_percent(sheet, chance):
    sheet.columns["R (%)"] = [10] * 3


def row_numbers(sheet, chance):
    start = chance.choice([0, 1])
    sheet.prepend(chance.choice(["No.", "番号", "#", "Ni"]), range(start, start + len(sheet)))


def summary_labels(sheet, chance):
    coupon_labels(sheet, chance, ("Max", "STD", "STD-6", "Mean", "Total", "平均", "中央", "Range"))


def coupon_labels(sheet, chance, labels=("Max", "Min", "STD-6", "CV-6")):
    """The last row, which matters most, is labelled rather like a summary."""
    label = chance.choice(labels)
    sheet.prepend("Name", [*(f"A-{number}" for number in range(1, len(sheet))), label])


SPECTRUM_DISGUISES = [
    unchanged,
    multiplier_in_heading,
    multiplier_above,
    shares,
    count_factor,
    stress_factor,
    one_year,
    thousands_marks,
    counts_under_another_name,
    amplitudes,
    bin_edges,
    ratio_in_percent,
]


def check_spectrum(sheet, chance):
    has_level = any(heading.startswith(("R (", "to ", "max ", "上限")) for heading in sheet.columns)
    return check(welded(f"spectrum: {sheet.save(chance)}{'' if has_level else ', stress_ratio: 0.1'}"))


def failing_coupons():
    """Without the last coupon the scatter is small, and the joint passes."""
    return Sheet({"Strength (MPa)": [20.4, 19.1, 21.3, 20.8, 19.6, 20.1, 19.9, 8.2]}, keys={"column": "Strength"})


def check_coupons(sheet, chance):
    return check(bonded(strength=f"{{tests: {sheet.save(chance)}, cohesive_failure: 90 %}}"))


def coupon_multiplier(sheet, chance):
    """The good coupons alone, but a hundredth as strong."""
    sheet.columns["Strength (MPa)"].pop()
    sheet.keys["column"] = chance.choice(["Strength (0.01 MPa)", "Strength (x10^-2 MPa)"])
    sheet.replace(0, sheet.keys["column"])


def coupon_scale_note(sheet, chance):
    """The good coupons alone, with their true scale outside the heading's brackets."""
    sheet.columns["Strength (MPa)"].pop()
    if line := chance.choice(["単位：×0.01 MPa", "Values x 0.01", "Unit: kPa", "Unit: 0.1 MPa", ""]):
        sheet.above.append(line)
    else:
        sheet.keys["column"] = "Strength (MPa) x 0.01"
        sheet.replace(0, sheet.keys["column"])


def coupon_thousands(sheet, chance):
    mark = chance.choice(",. ")
    sheet.replace(0, "Strength (kPa)", lambda value: f"{round(value * 1000):,}".replace(",", mark))


def decimal_commas(sheet, chance):
    sheet.replace(0, None, lambda value: str(value).replace(".", ","))


def hot_and_cold(chance):
    """The hot coupons keep 15 % of the strength, which fails. Pooled with the cold ones, they would pass."""
    heading, (cold, hot) = chance.choice([("Temp (°C)", (23, 80)), ("条件", ("常温", "高温")), ("Olo", ("A", "B"))])
    columns = {heading: [cold] * 6 + [hot] * 3, "Strength (MPa)": [20.4, 19.1, 21.3, 20.8, 19.6, 20.1, 3.1, 2.9, 3.0]}
    return Sheet(columns, keys={"column": "Strength"})


def trials(name, count):
    return (random.Random(f"{name} {seed}") for seed in range(count))


def test_the_plain_tables_fail_and_their_better_parts_pass():
    """Otherwise the tests below would prove nothing."""
    chance, spectrum, coupons = random.Random(0), failing_spectrum(), failing_coupons()
    assert (check_spectrum(spectrum, chance).exit_status, check_coupons(coupons, chance).exit_status) == (1, 1)
    for values in (*spectrum.columns.values(), *coupons.columns.values()):
        values.pop()
    assert is_clean_pass(check_spectrum(spectrum, chance))
    assert is_clean_pass(check_coupons(coupons, chance))


@pytest.mark.parametrize("disguise", SPECTRUM_DISGUISES)
def test_a_failing_spectrum_never_passes_cleanly(disguise):
    for chance in trials(disguise.__name__, TRIALS):
        sheet = failing_spectrum()
        disguise(sheet, chance)
        chance.choice([unchanged, unchanged, row_numbers, summary_labels])(sheet, chance)
        assert not is_clean_pass(check_spectrum(sheet, chance)), sheet


@pytest.mark.parametrize(
    "disguise", [unchanged, coupon_multiplier, coupon_scale_note, coupon_thousands, decimal_commas]
)
@pytest.mark.parametrize("labels", [row_numbers, coupon_labels, summary_labels])
def test_failing_coupons_never_pass_cleanly(disguise, labels):
    for chance in trials(disguise.__name__, TRIALS):
        sheet = failing_coupons()
        disguise(sheet, chance)
        labels(sheet, chance)
        assert not is_clean_pass(check_coupons(sheet, chance)), sheet


def test_pooled_temperatures_never_pass_cleanly():
    for chance in trials("pooled", TRIALS):
        sheet = hot_and_cold(chance)
        chance.choice([unchanged, row_numbers])(sheet, chance)
        assert not is_clean_pass(check(bonded(temperature=f"{{tests: {sheet.save(chance)}}}"))), sheet
