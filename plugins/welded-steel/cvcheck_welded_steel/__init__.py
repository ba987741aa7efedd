"""Welded steel for cvcheck. The curves and formulas are in the rule files beside this module."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cvcheck import fatigue_class
from cvcheck.plugin import Fields, Files, Inputs, MaterialClass, RuleSet, ValidationCase, field_schema, hookimpl

from .validation import validation_cases

_HERE = Path(__file__).parent
_CATEGORIES = ["160", "140", "125", "112", "100", "90", "80", "71", "63", "56", "50", "45", "40", "36"]
_CURVES = ["B1", "B2", "C", "C1", "C2", "D", "E", "F", "F1", "F3", "G", "W1", "W2", "W3"]
_YIELD = field_schema("stress", "The yield strength, such as 355 MPa.", exclusiveMinimum=0)
_WORDS = {
    "damage_tolerant": {"ja": "損傷許容"},
    "safe_life": {"ja": "安全寿命"},
    "low": {"ja": "小"},
    "high": {"ja": "大"},
    "air": {"ja": "大気中"},
    "cathodic_protection": {"ja": "電気防食"},
    "free_corrosion": {"ja": "自由腐食"},
}

_EUROCODE = {
    "detail_category": field_schema("text", "The detail category, such as 71.", enum=_CATEGORIES),
    "assessment": field_schema("text", "damage_tolerant or safe_life.", enum=["damage_tolerant", "safe_life"]),
    "consequence": field_schema("text", "The consequence of failure: low or high.", enum=["low", "high"]),
    "size_factor": field_schema(
        "ratio", "The thickness factor k_s from the detail's table; 1 if it has none.", exclusiveMinimum=0, maximum=1
    ),
    "yield_strength": _YIELD,
}
_EUROCODE_STARTER = {
    "en": """\
detail_category: 71
assessment: safe_life         # or damage_tolerant
consequence: low              # or high
size_factor: 1                # the thickness factor k_s, from the detail's table
yield_strength: 355 MPa
""",
    "ja": """\
detail_category: 71           # 継手等級
assessment: safe_life         # 評価方法。safe_life (安全寿命) または damage_tolerant (損傷許容)
consequence: low              # 破壊の影響度。low (小) または high (大)
size_factor: 1                # 板厚係数 k_s。継手の表によります
yield_strength: 355 MPa       # 降伏強度
""",
}

_DNV = {
    "curve": field_schema("text", "The S-N curve, such as D.", enum=_CURVES),
    "environment": field_schema(
        "text", "air, cathodic_protection or free_corrosion.", enum=["air", "cathodic_protection", "free_corrosion"]
    ),
    "thickness": field_schema("length", "The thickness through which a crack would grow.", exclusiveMinimum=0),
    "design_fatigue_factor": field_schema("number", "The design fatigue factor, such as 2.", minimum=1),
    "yield_strength": _YIELD,
}
_DNV_STARTER = {
    "en": """\
curve: D
environment: air              # or cathodic_protection, free_corrosion
thickness: 20 mm
design_fatigue_factor: 2
yield_strength: 355 MPa
""",
    "ja": """\
curve: D                      # S-N 曲線
environment: air              # 環境。air (大気中)、cathodic_protection (電気防食)、free_corrosion (自由腐食)
thickness: 20 mm              # 板厚
design_fatigue_factor: 2      # 疲労安全係数
yield_strength: 355 MPa       # 降伏強度
""",
}


def _read_eurocode(joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(joint, *_EUROCODE)
    inputs.values["detail_category"] = float(joint["detail_category"])


def _read_dnv(joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(joint, *_DNV)


def _all_required(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {"properties": fields, "required": list(fields)}


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    classes = (
        ("en1993-1-9", "EN 1993-1-9:2005", _EUROCODE, _read_eurocode, _EUROCODE_STARTER),
        ("dnv-rp-c203", "DNV-RP-C203 (2016)", _DNV, _read_dnv, _DNV_STARTER),
    )
    return [
        fatigue_class(
            name,
            {"en": f"Welded steel, {edition}", "ja": f"溶接鋼、{edition}"},
            _all_required(fields),
            read,
            name,
            families=["welded-steel"],
            starter=starter,
            words=_WORDS,
        )
        for name, edition, fields, read, starter in classes
    ]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return {name: _HERE / f"{name}.yaml" for name in ("welded-steel", "en1993-1-9", "dnv-rp-c203")}


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> list[ValidationCase]:
    return validation_cases(rules)
