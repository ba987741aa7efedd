"""How documents print the fixed words of an A6N01-T5 joint."""

from cvcheck.plugin import Text, say

WORDS: dict[str, Text] = {
    "base": say("base metal"),
    "fsw": say("friction stir weld"),
    "transverse": say("transverse"),
    "longitudinal": say("longitudinal"),
    "corrosion=true": {"en": "the joint corrodes", "ja": "腐食あり"},
    "corrosion=false": {"en": "the joint does not corrode", "ja": "腐食なし"},
    "corrosion:true": {"ja": "あり"},
    "corrosion:false": {"ja": "なし"},
    "extrapolate=true": {"en": "extrapolation is accepted", "ja": "外挿を認める"},
    "extrapolate=false": {"en": "extrapolation is not accepted", "ja": "外挿を認めない"},
    "kissing_bond_free=true": {"en": "the weld is free of kissing bonds", "ja": "キッシングボンドなし"},
    "kissing_bond_free=false": {"en": "the weld may have kissing bonds", "ja": "キッシングボンドなしといえない"},
    "kissing_bond_free:subject": {"ja": "キッシングボンド"},
    "kissing_bond_free:true": {"ja": "なし"},
    "kissing_bond_free:false": {"ja": "あり、または未確認"},
    "in_tail=false": {"en": "the range is not in the Weibull tail", "ja": "ワイブル分布の裾以外"},
}
