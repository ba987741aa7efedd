"""Specifications as people type and save them."""

import math
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvcheck
from cvcheck.base.decoding import decode
from cvcheck.base.problems import UnreadableError
from cvcheck.parsing.scalars import READERS
from tests.helpers import EXAMPLES, LINE, bonded, check, checked, force, refused, strength, write


@pytest.mark.parametrize(
    ("kind", "typed", "value"),
    [
        *(
            ("count", text, 2e6)
            for text in ("2e6", "2×10⁶", "2x10^6", "2 × 10^6", "2,000,000", "2 000 000", "２００万", "2.0E+06")
        ),
        ("count", "10⁷", 1e7),
        ("count", "200,000", 2e5),
        ("number", "5/3", 5 / 3),
        ("number", "−1", -1),
        ("number", "1.200,5", 1200.5),
        *(("ratio", text, 0.06) for text in ("0.06", "0,06", "0,060", "6 %", "６％", "6e-2", "6×10⁻²")),
        *(("force", text, 1200) for text in ("1200N", "1.2 kN", "1,2 KN", "1,200.0 N", "１２００　Ｎ", "120 daN")),
        ("force", "20 kgf", 196.133),
        ("force", "1 tf", 9806.65),
        ("force", "1 lbf", 4.4482216),
        *(
            ("stress", text, 20)
            for text in ("20 N/mm²", "20 N / mm^2", "20 Mpa", "２０ＭＰａ", "20㎫", "2e7 Pa", "20 N·mm⁻²")
        ),
        ("stress", "100 kgf/cm²", 9.80665),
        ("stress", "1000 psi", 6.894757),
        ("area", "400 ㎟", 400),
        ("area", "1 in²", 645.16),
        ("flag", "YES", True),
        ("flag", "いいえ", False),
    ],
)
def test_values(kind, typed, value):
    assert READERS[kind](typed) == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        *(
            ("number", text)
            for text in (".nan", "inf", "1e999", "1e-999", "9**9**9", "1/0", "0x10", "1,2,3", "1 2", "1,500")
        ),
        *(
            ("force", text)
            for text in ("1,200 N", "200", "200 kg", "200 MPa", "200 N 5", "2 ton_force", "1 N**9**9**9", "1e308 kN")
        ),
        ("count", "2×106"),
        ("count", "200.000"),
        ("count", "900.000 cycles"),
        ("force", "200/300 N"),
        ("stress", "20 mPa"),
        ("date", "03/04/2027"),
        ("date", "2027-02-30"),
    ],
)
def test_unreadable_values(kind, typed):
    with pytest.raises(UnreadableError):
        READERS[kind](typed)


PIECES = [*"0123456789.,-+eE/^ %×⁶²１万", "10", "N", "kN", "MPa", "mm", "in", "psi", "degC", "**", "(", ")", "nan"]


@given(
    st.sampled_from(["number", "ratio", "force", "stress", "area"]),
    st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(),
)
def test_any_text_gives_a_finite_number_or_an_error(kind, text):
    try:
        readable = math.isfinite(READERS[kind](text))
    except UnreadableError as error:
        readable = bool(error.remedy)
    assert readable


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932"])
def test_encodings(encoding):
    write("in/j.yaml", bonded(id="ブラケット①").replace("\n", "\r\n"), encoding)
    assert [(each.id, each.verdict) for each in cvcheck.check("in").joints] == [("ブラケット①", "pass")]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (text, "cp1252")
            for text in ("a: Träger 1", "a: 400 mm²\n", "Größe", "80 °C", "it’s", "Café\n", "Prüfung (µm)", "Ø20")
        ),
        *((text, "cp932") for text in ("a: 鋼板\n", "a: 板\n", "ﾊﾟﾗﾒｰﾀ", "平均,1", "単位,N", "80℃\n", "応力")),
    ],
)
def test_legacy_code_pages_are_told_apart(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("typed", ["NO", "010", "1.10", "null", "2026-01-01"])
def test_text_stays_as_typed(typed):
    assert checked(bonded(id=typed)).id == typed


def test_choices_in_any_case():
    assert (
        checked(bonded(material_class="Adhesive", loads=force("1 N", "High-Cycle"))).parts()[0].values["load_type"]
        == "high_cycle"
    )


def test_merge_keys():
    result = check(bonded().replace("- id", "- &first\n    id") + "  - {<<: *first, id: BR-02, bond_area: 50 mm2}\n")
    assert [(each.id, each.verdict) for each in result.joints] == [("BR-01", "pass"), ("BR-02", "fail")]


@pytest.mark.parametrize(
    ("changes", "line", "said"),
    [
        ({"strength": strength(cohesive="85")}, LINE["strength"], "(0.85) or a percentage (85 %)"),
        ({"ageing": "{retention: 70, cv_growth: 1}"}, LINE["ageing"], "70 %"),
        ({"strength": strength(".nan")}, LINE["strength"], "not a number"),
        ({"strength": strength(0)}, LINE["strength"], "more than 0"),
        ({"strength": "{mean: 20 MPa, cv: 0.06}"}, LINE["strength"], "'cohesive_failure' is missing"),
        ({"strength": "20 MPa"}, LINE["strength"], "key: value"),
        ({"bond_area": "0 mm2"}, LINE["bond_area"], "more than 0"),
        ({"bond_area": ""}, LINE["bond_area"], "no value"),
        ({"loads": force("-200 N")}, LINE["loads"], "more than 0"),
        ({"loads": "[]"}, LINE["loads"], "empty"),
        ({"loads": "[{name: A, type: static, force: 1,200 N}]"}, LINE["loads"], "no unit"),
        ({"loads": "[&a {name: A, type: static, force: 1 N}, *a]"}, LINE["loads"], "Rename"),
        ({"material_class": "adhesiv"}, LINE["material_class"], "Did you mean 'adhesive'"),
        ({"temperature": "{retension: 0.7}"}, LINE["temperature"], "Did you mean 'retention'"),
        ({"ageing": None}, 3, "'ageing' is missing"),
        ({"reliability_index": None}, 3, "allowable_defect_rate"),
        ({"allowable_defect_rate": 1e-6}, 3, "either"),
        ({"safety_factor": "1.5\n    safety_factor: 1.6"}, LINE["safety_factor"] + 1, "repeated"),
        ({"title": "!!python/object/apply:os.getcwd []"}, 12, "tag"),
        ({"title": "a\n\tb: c"}, 13, "tabs"),
    ],
)
def test_input_errors(changes, line, said):
    problem = refused(bonded(**changes))
    assert problem.location.line == line
    assert said in problem.message


@pytest.mark.parametrize(
    "text",
    [
        "",
        "# nothing\n",
        "[]",
        "cvcheck: 1\n",
        "cvcheck: 1\njoints: []",
        "cvcheck: 1\njoints: [7]",
        "joints:\n",
        "\x01",
        "\0\0\0\1",
        bonded() + "---\n" + bonded(),
        bonded().replace("cvcheck: 1", "cvcheck: 2"),
        bonded() + bonded().split("joints:\n")[1],
    ],
)
def test_files_that_cannot_pass(text):
    assert refused(text).location.file == "joint.yaml"


def test_all_errors_are_reported_together_and_other_files_are_still_checked():
    write("a.yaml", bonded(bond_area="400", safety_factor="x", loads=force("1 N", "statik")))
    write("b.yaml", bonded(safety_factor=9))
    result = cvcheck.check(["a.yaml", "absent.yaml", "b.yaml"])
    assert [each.location[:2] for each in result.problems] == [
        ("a.yaml", 5),
        ("a.yaml", 10),
        ("a.yaml", 11),
        ("absent.yaml", 1),
    ]
    assert ([each.verdict for each in result.joints], result.exit_status) == (["fail"], 2)


def test_folders():
    write("d/z.yml", bonded(id="Z"))
    write("d/.hidden/a.YAML", bonded(id="H"))
    write("d/indented.yaml", "".join(f"  {line}\n" for line in bonded(id="I").splitlines()))
    write("d/broken.yaml", "joints: [")
    write("d/braces.yaml", '{"cvcheck": 1}')
    write("d/other.yaml", "jobs:\n  cvcheck: x\n")
    result = cvcheck.check(["d", "d/z.yml"])
    assert [each.id for each in result.joints] == ["I", "Z", "H"]
    assert ([each.location.file for each in result.problems], result.passed_over) == (
        ["d/braces.yaml", "d/broken.yaml"],
        1,
    )


def test_no_joints_is_no_pass():
    os.mkdir("empty")
    assert (cvcheck.check("empty").exit_status, cvcheck.check([]).exit_status) == (2, 2)


WORDS = (EXAMPLES / "passing.yaml").read_text("utf-8").split()
ODD = [
    "",
    "[]",
    "{}",
    "[1]",
    "{a: b}",
    "0",
    "-1",
    "1e300",
    "1e-300",
    "x",
    "*a",
    "&a",
    "<<:",
    "tests:",
    "history:",
    "? [a]",
]


@given(st.lists(st.tuples(st.integers(0, 200), st.sampled_from(ODD)), min_size=1, max_size=3))
def test_a_damaged_specification_gives_a_result_or_a_located_error(edits):
    text = (EXAMPLES / "passing.yaml").read_text("utf-8")
    for position, replacement in edits:
        text = text.replace(WORDS[position % len(WORDS)], replacement, 1)
    result = check(text)
    assert result.joints or result.problems
    assert all(each.location and "plugin 'cvcheck'" not in each.message for each in result.problems)
    assert cvcheck.render(result, "json")
