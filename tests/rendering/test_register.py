"""The Japanese of the report."""

import re
from pathlib import Path

import pytest

import cvcheck
from cvcheck.base.language import say
from cvcheck.rendering.report.page import in_report
from tests.helpers import check, constant, welded


def test_remedies_take_the_plain_style():
    remedy = {"ja": "曲線の対象外です。表面処理を見直してください。"}
    assert in_report(remedy, "ja") == "曲線の対象外である。表面処理を見直すこと。"


def test_what_the_user_wrote_is_untouched():
    assert in_report(say("Load: {name}", name="自重です。"), "ja") == "荷重：自重です。"


@pytest.mark.usefixtures("no_typesetting")
def test_a_report_has_one_register_and_flags_in_words():
    result = check(welded(constant(300, 0.1, 1e6), zone="fsw", corrosion="true"))
    cvcheck.write_report(result, "r.html", language="ja")
    cells = re.sub(r"(<[^>]+>\s*)+", "|", Path("r.html").read_text("utf-8").partition("</head>")[2])
    assert "|腐食|true|あり|" in cells
    assert "|キッシングボンド|true|なし|" in cells
    assert re.findall("です。|ます。|ません。|ください|非 |default", cells) == []
