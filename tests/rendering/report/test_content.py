"""The calculation report, in both languages."""

import html
import logging
import math
import re
import sys
from datetime import date
from statistics import NormalDist

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

import cvcheck
from cvcheck.base import resources
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.runtime import FAILURES
from cvcheck.formulas.syntax import parse
from cvcheck.formulas.typeset import HtmlTypesetter, PlainTypesetter
from cvcheck.materials.adhesive import series
from cvcheck.rendering.report.content import report_page
from cvcheck.rendering.report.joint import joint_view
from cvcheck.rendering.report.pdf import to_pdf
from tests.formulas.namespaces import ARITHMETIC, NAMES
from tests.helpers import EXAMPLES, bonded, check, write

CALCULATOR = {
    "log": math.log10,
    "sqrt": math.sqrt,
    "tanh": math.tanh,
    "exp": math.exp,
    "ln": math.log,
    "Φ": lambda z: math.erfc(-z / math.sqrt(2)) / 2,
    "quantile": NormalDist().inv_cdf,
    "bound": series.cv_upper_bound,
    "K": series.tolerance_factor,
    "crit": series.mnr_critical,
    "t": series.t_quantile,
    "F": series.f_critical,
    "yes": True,
    "no": False,
    "inf": math.inf,
}


def redo(printed):
    """Work a printed formula as a reader would, from nothing but its markup."""
    printed = re.sub(r'<span class="root[ a-z]*"><span class="radical">√</span><span class="radicand">', "√((", printed)
    text = printed.replace('<span class="fraction"><span class="over">', "((").replace(
        '</span><span class="under">', ")/("
    )
    text = (
        text.replace("</span></span>", "))")
        .replace("Φ<sup>−1</sup>", "quantile")
        .replace("<sup>", "**(")
        .replace("</sup>", ")")
    )
    for sign, python in {
        "×": "*",
        "−": "-",
        "^": "**",
        "√": "sqrt",
        "∞": "inf",
        "≤": "<=",
        "≥": ">=",
        "&lt;": "<",
        "&gt;": ">",
    }.items():
        text = text.replace(sign, python)
    return eval(re.sub(r"\|([^|]+)\|", r"abs(\1)", text), dict(CALCULATOR))


@pytest.mark.parametrize("brief", [False, True])
def test_each_formula_as_printed_gives_the_printed_result(brief):
    result, worked = cvcheck.check(EXAMPLES, date=date(2027, 1, 1)), 0
    for joint in result.joints:
        for step in (
            step for passage in joint_view(joint, result.registry, "en", brief=brief).passages for step in passage.steps
        ):
            if step.forms and not re.search('<i>|class="words"', step.forms[-1]):
                again, printed = redo(str(step.forms[-1])), redo(str(step.value).split("&nbsp;")[0])
                again *= 100 if step.quantity.unit == "%" else 1
                assert float(f"{again:.5g}") == pytest.approx(float(printed), rel=1e-12, abs=0), step.quantity.name
                worked += 1
    assert worked > 400


FORMS = [
    *ARITHMETIC,
    "(-{} * {})",
    "(-({} ** {}))",
    "((-{}) - {})",
]
NUMBERS = st.sampled_from(["2", "3", "0.5", "2e6", "3e-7"])


@given(st.recursive(NUMBERS, lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner), max_leaves=6))
def test_brackets_keep_the_meaning(text):
    try:
        expected = Formula(tree := parse(text), NAMES).run({}, {})
    except FAILURES:
        return
    for typesetter in (HtmlTypesetter, PlainTypesetter):
        printed = re.sub(
            r"(?<![\d.e-])(\d+)(?![\d.e])", r"\1.0", typesetter(str, {})(tree)
        )  # floats, as on a calculator
        assert redo(printed) == pytest.approx(expected, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        (
            "en",
            [
                "FAIL",
                "Prepared",
                "Contents",
                "page 2 of",
                "Design basis",
                "133.1",
                "neither peel nor creep",
                "照明の取付台",
            ],
        ),
        ("ja", ["不合格", "目次", "設計基準強度", "設計許容強度", "凝集破壊率", "繰返し数", "照明の取付台"]),
    ],
)
def test_pdf(cli, caplog, language, expected):
    write("j.yaml", (EXAMPLES / "failing.yaml").read_text("utf-8").replace("Lamp bracket", "照明の取付台"))
    with caplog.at_level(logging.WARNING, "weasyprint"):
        run = cli("report", "j.yaml", "-o", "r.pdf", "--lang", language)
    assert (run.status, run.err, [record.message for record in caplog.records if "notdef" in record.message]) == (
        1,
        "",
        [],
    )
    pdf = PdfReader("r.pdf")
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert [
        each for each in [*expected, "CALC-0413", cvcheck.check("j.yaml").files[-1].sha256] if each not in text
    ] == []
    assert (round(pdf.pages[0].mediabox.width), round(pdf.pages[0].mediabox.height)) == (595, 842)
    assert len(pdf.outline) >= 5
    fonts = {font.get_object()["/BaseFont"] for page in pdf.pages for font in page["/Resources"]["/Font"].values()}
    assert all("cvcheck" in name for name in fonts)
    assert any("japanese" in name for name in fonts)


def test_html_is_self_contained_and_users_text_stays_text(folder):
    hostile = "<img src=http://127.0.0.1:9/x> </style> {{ 7*7 }} $x^$ /*<fonts>*/"
    text = bonded(id=f"'\"{hostile}'", title=f"'{hostile}'", loads=f"[{{name: '{hostile}', type: static, force: 1 N}}]")
    cvcheck.write_report(check(text + f"project: {{name: '{hostile}', document: '{hostile}'}}"), "r.html")
    page = (folder / "r.html").read_text("utf-8")
    assert "<img" not in page
    assert page.count("</style>") == page.count("<style")
    assert hostile in html.unescape(page)
    assert not re.search(r'(src|href)="(?!#)|url\((?!"data:|#)', page)


def test_rendering_fetches_nothing(folder):
    page = report_page(check(bonded()), "en")
    secret = (folder / write("secret.txt", "secret")).as_uri()
    write(
        "r.pdf",
        to_pdf(page._replace(html=page.html.replace("</head>", f'<link rel="attachment" href="{secret}"></head>'))),
    )
    assert not PdfReader("r.pdf").attachments


def test_a_character_with_no_font_gives_a_warning(cli):
    run = cli("report", write("j.yaml", bonded(title="ก")), "-o", "r.html")
    assert (run.status, "U+0E01" in run.err) == (0, True)


def test_without_pango_html_works_and_pdf_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setitem(sys.modules, "plutoprint", None)
    assert cli("report", write("j.yaml", bonded()), "-o", "r.html").status == 0
    run = cli("report", "j.yaml", "-o", "r.pdf")
    assert (run.status, "Pango" in run.out, "Install" in run.out) == (2, True, True)


def test_no_report_without_a_verdict(cli, folder):
    assert cli("report", write("j.yaml", bonded()), "absent.yaml", "-o", write("r.html", "old")).status == 2
    assert (folder / "r.html").read_text() == "old"


def test_the_example_project_shows_its_evidence():
    result = cvcheck.check(EXAMPLES / "outfitting", date=date(2027, 1, 1))
    page = report_page(result, "en").html
    assert "for display only" in report_page(result, "en", detail="full").html  # of DK-04, which governs no group
    expected = [
        "PASS with 1 waiver",
        "Register of waivers",
        "† Calculated from the tests.",
        "450 kgf",
        "4412.9925",
        "Normal probability plot",
    ]
    expected += ["B-basis", "Extrapolated beyond the tests", "sections 3.1 and A.1"]
    assert [each for each in expected if each not in page] == []


@pytest.mark.parametrize("path", sorted(resources.RULES.iterdir()), ids=lambda path: path.name)
def test_every_text_in_the_built_in_rules_is_in_both_languages(path):
    def untranslated(node, key=""):
        if isinstance(node, list):
            return [each for item in node for each in untranslated(item)]
        if key in ("title", "text", "remedy", "note") or (key == "source" and not str(node).startswith("[")):
            return [] if isinstance(node, dict) and node.keys() == {"en", "ja"} else [node]
        return (
            [each for name, item in node.items() for each in untranslated(item, name)] if isinstance(node, dict) else []
        )

    assert untranslated(yaml.safe_load(path.read_bytes())) == []
