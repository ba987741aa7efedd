"""One register for a Japanese report.

Messages and remedies are written politely (です・ます), for the terminal. A report is in the plain style (である), so
their endings are changed as it prints them. What the user wrote is never touched.
"""

import re
from collections.abc import Mapping

from cvcheck.base.language import Joined, Phrase, Text, localise, pattern_of

_REQUESTS = {
    "して": "する",
    "直して": "直す",
    "を示して": "を示す",
    "らして": "らす",
    "やして": "やす",
    "ばして": "ばす",
    "を外して": "を外す",
    "ら外して": "ら外す",
    "移して": "移す",
    "残して": "残す",
    "戻して": "戻す",
    "き出して": "き出す",
    "用いて": "用いる",
    "書いて": "書く",
    "置いて": "置く",
    "除いて": "除く",
    "閉じて": "閉じる",
    "切って": "切る",
    "割って": "割る",
    "引いて": "引く",
    "使って": "使う",
    "行って": "行う",
    "選んで": "選ぶ",
    "込んで": "込む",
    "囲んで": "囲む",
    "えて": "える",
    "けて": "ける",
    "げて": "げる",
    "せて": "せる",
    "べて": "べる",
    "めて": "める",
    "れて": "れる",
}
_ENDINGS = {
    **{f"{polite}ください": f"{plain}こと" for polite, plain in _REQUESTS.items()},
    "です": "である",
    "ありません": "ない",
    "います": "いる",
    "いません": "いない",
    "扱います": "扱う",
    "使います": "使う",
    "行います": "行う",
    "従います": "従う",
    "します": "する",
    "満たします": "満たす",
    "みなします": "みなす",
    "示します": "示す",
    "表示します": "表示する",
    "しまいます": "しまう",
    "読めません": "読めない",
    "しません": "しない",
    "満たしません": "満たさない",
    "みなしません": "みなさない",
    "示しません": "示さない",
    "表示しません": "表示しない",
    "ります": "る",
    "りません": "らない",
    "きます": "く",
    "できます": "できる",
    "できません": "できない",
    "みます": "む",
    "みません": "まない",
    "すぎます": "すぎる",
    "生じます": "生じる",
    "生じません": "生じない",
    "えます": "える",
    "えません": "えない",
    "けます": "ける",
    "せません": "せない",
    "めます": "める",
    "れます": "れる",
    "れません": "れない",
    "得ません": "得ない",
}
_POLITE = re.compile(f"(?:{'|'.join(_ENDINGS)})(?=。|が、| \\(|$)")


def in_report(text: object, language: str) -> str:
    """As `localise`, in the report's register."""
    if language != "ja":
        return localise(text, language)
    if isinstance(text, Phrase):
        arguments = {name: in_report(value, language) for name, value in text.arguments.items()}
        return plain(pattern_of(text, language)).format_map(arguments)
    if isinstance(text, Joined):
        return localise(text.separator, language).join(in_report(each, language) for each in text.texts)
    if isinstance(text, Mapping):
        own: Text = text.get(language) or localise(text, language)
        return plain(own) if isinstance(own, str) else in_report(own, language)
    return localise(text, language)


def plain(polite: str) -> str:
    return _POLITE.sub(lambda ending: _ENDINGS[ending[0]], polite)
