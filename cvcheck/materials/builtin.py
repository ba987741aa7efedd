"""The hooks of the built-in material classes."""

from pathlib import Path

from cvcheck.base import resources
from cvcheck.formulas.functions import Function
from cvcheck.hooks.specs import hookimpl
from cvcheck.materials import a6n01, adhesive, sn_curve
from cvcheck.materials.adhesive import statistics
from cvcheck.model.extension import MaterialClass


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    return [adhesive.ADHESIVE, a6n01.BASE_METAL, a6n01.FRICTION_STIR_WELD, sn_curve.SN_CURVE]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    names = ("adhesive", "fatigue", "a6n01-t5", "sn-curve", "plausibility-adhesive", "plausibility-fatigue")
    return {name: resources.RULES / f"{name}.yaml" for name in names}


@hookimpl
def cvcheck_functions() -> list[Function]:
    return [
        Function("cv_upper_bound", statistics.cv_upper_bound, 3, "bound"),
        Function("coupons_to_show", statistics.coupons_to_show, 3),
        Function("tolerance_factor", statistics.tolerance_factor, 3, "K"),
        Function("mnr_critical", statistics.mnr_critical, 2, "crit"),
    ]
