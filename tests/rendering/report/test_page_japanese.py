"""The Japanese of the report."""

import re
from pathlib import Path

import pytest

import cvcheck
from cvcheck.rendering.report.content import report_page
from tests.helpers import bonded, check, constant, force, rule_file, welded


def test_a_remedy_is_printed_as_its_rule_file_words_it():
    remedy = "曲線の対象外です。表面処理を見直してください。"
    rule = f"{{id: own.cv, title: Cv, source: Us, require: cv < 0.01, remedy: {{en: No., ja: {remedy}}}}}"
    result = check(bonded(), rules=rule_file(f"applies_to: [adhesive]\nrules: [{rule}]"))
    assert remedy in report_page(result, "ja").html


def test_what_the_user_wrote_is_untouched():
    result = check(bonded(loads="[{name: 自重である。, type: static, force: 20 N}]"))
    assert "荷重：自重である。" in report_page(result, "ja").html


def test_the_sentences_of_the_templates_are_polite():
    page = report_page(check(bonded(loads=force("20 kN"))), "ja").html
    own = re.sub(r'(?s)<p class="method"><b>.*?</p>|<ul class="asked">.*?</ul>', "", page)  # worded by the rule files
    assert "を超えると不合格です。" in own
    assert re.findall(".{9}(?:である|する|ない|すること)。", own) == []


@pytest.mark.usefixtures("no_typesetting")
def test_a_report_has_its_flags_in_words():
    result = check(welded(constant(300, 0.1, 1e6), zone="fsw", corrosion="true"))
    cvcheck.write_report(result, "r.html", language="ja")
    cells = re.sub(r"(<[^>]+>\s*)+", "|", Path("r.html").read_text("utf-8").partition("</head>")[2])
    assert "|腐食|あり|" in cells
    assert "|キッシングボンド|なし|" in cells
    assert re.findall("非 |default", cells) == []
