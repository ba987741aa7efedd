import numpy as np
import pytest

from cvcheck.base.problems import UnreadableError
from cvcheck.formulas.arrays import evaluate_rows
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import FormulaError
from cvcheck.formulas.namespace import Meaning, Namespace
from cvcheck.formulas.runtime import ROWS, TODAY
from cvcheck.formulas.syntax import parse

NAMES = {
    "word": Meaning("text", "load"),
    "zone": Meaning("text", "load", ("deck", "hull")),
    "grade": Meaning("text", "load", ("M", "m")),
    "day": Meaning("date", "load"),
    "life": Meaning("number", unit="h"),
}


def formula(text):
    namespace = Namespace(NAMES, {})
    namespace.check(parse(text))
    return Formula(parse(text), namespace)


@pytest.mark.parametrize(
    ("text", "values", "expected"),
    [
        (
            'word == "outdoors"',
            ["Outdoors", "ＯＵＴＤＯＯＲＳ", "\u3000outdoors ", "indoors"],
            [True, True, True, False],
        ),
        ('word != "デッキ"', ["ﾃﾞｯｷ", "ハル"], [False, True]),
        ('word not in ["EP-1-10", "B"]', ["ep-1-10", "EP-11-0", "b"], [False, True, False]),
        ('zone == "Deck"', ["deck", "hull"], [True, False]),
        ('grade == "M"', ["M", "m"], [True, False]),
        ('day <= date("2027/3/31")', ["2027-03-31", "2027-04-01"], [True, False]),
        ('day - date("2028-02-28")', ["2028-03-01", "2028-02-27"], [2, -1]),
        ('day - date("today")', ["2027-01-31"], [30]),
    ],
)
def test_single_values_and_rows_agree(text, values, expected):
    checked, joint = formula(text), {TODAY: "2027-01-01"}
    (name,) = checked.node.names()
    assert [checked.run(joint, {name: value}) for value in values] == expected
    assert evaluate_rows(checked, joint, {ROWS: len(values), name: np.array(values, object)}).tolist() == expected


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ('zone == "dek"', "formula.not-a-choice"),
        ('day < date("2027-02-30")', "date.invalid"),
        ('day < "2027-01-01"', "formula.wrong-type"),
        ("day - 3", "formula.wrong-type"),
        ("day + day", "formula.wrong-type"),
        ('day - date("2027-01-01") < life', "formula.days-and-hours"),
    ],
)
def test_refused(text, code):
    with pytest.raises(UnreadableError) as raised:
        formula(text)
    assert raised.value.code == code


def test_no_result_without_the_day_of_the_run():
    with pytest.raises(FormulaError):
        formula('day >= date("today")').run({}, {"day": "2027-01-01"})
