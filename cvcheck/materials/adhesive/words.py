"""The words of adhesive joints: their faults, their vocabulary, and how documents print their fixed words."""

from pathlib import Path

from cvcheck.plugin import Faults, Text, Vocabulary, say

fault = Faults(Path(__file__).parent)
VOCABULARY = Vocabulary(Path(__file__).parent)

WORDS: dict[str, Text] = {
    "static": say("static"),
    "high_cycle": say("high-cycle"),
    "thermal_cycle": say("thermal cycling"),
    "unaged": say("unaged"),
    "aged": say("aged"),
    "temperature": say("at temperature"),
    "production": say("production"),
    "lot": say("Lot"),
    "indoor": say("indoor"),
    "outdoor": say("outdoor"),
    "immersed": say("immersed"),
    "wall": say("wall"),
    "floor": say("floor"),
    "ceiling": say("ceiling"),
    "item_weight": {"en": "weight", "ja": "自重"},
    "item_motion": {"en": "motion", "ja": "船体動揺"},
    "cv_upper_bound()": {"ja": "上側限界"},
    "mnr_critical()": {"ja": "棄却限界"},
    "part": {"en": "whole part", "ja": "実部品"},
    **{f"part {number}": {"en": f"part {number}", "ja": f"実部品 {number}"} for number in range(1, 10)},
    "foot_tested": {"en": "tests of the part", "ja": "実部品試験"},
    "foot_calculated": {"en": "its calculated flexibility", "ja": "たわみやすさの計算"},
    "foot_declared": {"en": "the designer's word", "ja": "設計者の申告"},
    "foot_is_stiff=true": {"en": "the foot is stiff", "ja": "取付脚が剛である"},
    "foot_is_stiff=false": {"en": "the foot is not stiff", "ja": "取付脚が剛でない"},
    "foot_is_stiff:true": {"ja": "あり"},
    "foot_is_stiff:false": {"ja": "なし"},
    "cases_stated:true": {"ja": "あり"},
    "cases_stated:false": {"ja": "なし"},
}


def word(name: str) -> Text:
    """A fixed word in the reader's language. A name of the user's own stays as it is."""
    return WORDS.get(name, name)
