"""Specifications as people save them."""

import pytest

import cvcheck
from cvcheck.base.files import decode
from tests.helpers import bonded, write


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
