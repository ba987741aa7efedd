"""Structural adhesive joints, by Haraga's Cv design method."""

from pathlib import Path

from cvcheck.plugin import (
    Calculator,
    Command,
    Function,
    MaterialClass,
    RuleSet,
    ValidationCase,
    deferred,
    hookimpl,
    say,
    shipped_rules,
    shipped_schema,
)
from cvcheck.plugin.starters import Starter

from .holders import BONDING_SYSTEM, ENVIRONMENT
from .joint import read_joint
from .starter import EXAMPLE
from .words import WORDS

_RULE_SETS = (
    "adhesive",
    "adhesive-foot",
    "adhesive-loads",
    "adhesive-oven",
    "adhesive-production",
    "adhesive-service",
    "adhesive-system",
    "adhesive-weights",
    "plausibility-adhesive",
)

# The made-up joint that `cvcheck init` writes as YAML.

_STARTER = Starter(
    """\
bond_area: 400 mm2            # or bond: {width: 20 mm, length: 20 mm}, which a lever arm needs
strength:                     # at room temperature, before ageing
  mean: 20 MPa                # or, for these two, tests: {file: coupons.csv, column: strength}
  cv: 0.06                    # standard deviation over mean
  cohesive_failure: 85 %      # of the worst coupon
ageing:
  retention: 0.7              # aged mean strength over unaged
  cv_growth: 1.2              # aged Cv over unaged
temperature:
  retention: 0.7              # at the worst service temperature
reliability_index: 1.5        # or allowable_defect_rate: 1e-6
safety_factor: 1.5            # from 1.5 to 2.0
loads:                        # type: static, high_cycle or thermal_cycle
  - {name: Weight, type: static, force: 200 N, permanent: true}   # a weight acts with every other load
  - {name: Vibration, type: high_cycle, mass: 20 kg, acceleration: 0.7 g}
""",
    ja="""\
bond_area: 400 mm2            # 接着面積。腕の長さを使う場合は bond: {width: 20 mm, length: 20 mm}
strength:                     # 室温での初期強度
  mean: 20 MPa                # 平均破断強度。試験データから求める場合は tests: {file: 試験片.csv, column: 強度}
  cv: 0.06                    # 変動係数 (標準偏差 ÷ 平均)
  cohesive_failure: 85 %      # 凝集破壊率 (最も低い試験片の値)
ageing:
  retention: 0.7              # 劣化後の強度保持率
  cv_growth: 1.2              # 劣化による変動係数の増加率
temperature:
  retention: 0.7              # 温度係数 (最も不利な使用温度での値)
reliability_index: 1.5        # 信頼性指数。許容不良率で指定する場合は allowable_defect_rate: 1e-6
safety_factor: 1.5            # 安全率 (1.5 から 2.0)
loads:                        # type は static (静的)、high_cycle (高サイクル疲労)、thermal_cycle (冷熱サイクル)
  - {name: 自重, type: static, force: 200 N, permanent: true}   # 自重はほかの各荷重と同時に作用します
  - {name: 振動, type: high_cycle, mass: 20 kg, acceleration: 0.7 g}
""",
)

ADHESIVE = MaterialClass(
    name="adhesive",
    title=say("Adhesive joint"),
    schema=shipped_schema("adhesive"),
    read=read_joint,
    rule_sets=list(_RULE_SETS),
    exhibits=deferred(f"{__name__}.exhibits", "exhibits"),
    starter=_STARTER,
    words=WORDS,
    holders=[BONDING_SYSTEM, ENVIRONMENT],
    example=EXAMPLE,
)


@hookimpl
def cvcheck_material_classes() -> list[MaterialClass]:
    return [ADHESIVE]


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return shipped_rules(*_RULE_SETS)


@hookimpl
def cvcheck_functions() -> list[Function]:
    module = f"{__name__}.series"
    return [
        Function("cv_upper_bound", deferred(module, "cv_upper_bound"), 3, "bound"),
        Function("coupons_to_show", deferred(module, "coupons_to_show"), 3),
        Function("tolerance_factor", deferred(module, "tolerance_factor"), 3, "K"),
        Function("mnr_critical", deferred(module, "mnr_critical"), 2, "crit"),
        Function("t_quantile", deferred(module, "t_quantile"), 2, "t"),
        Function("f_critical", deferred(module, "f_critical"), 3, "F"),
        Function("coupons_to_settle", deferred(module, "coupons_to_settle"), 2),
    ]


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> list[ValidationCase]:
    from .validation import validation_cases

    return list(validation_cases(Calculator(rules.programs[ADHESIVE.name])))


@hookimpl
def cvcheck_catalogues() -> list[Path]:
    return list(Path(__file__).parent.glob("locales"))


@hookimpl
def cvcheck_commands() -> list[Command]:
    about, module = say("find the bond area and the Cv that a design needs"), f"{__name__}.size"
    return [Command("size", about, deferred(module, "add_arguments"), deferred(module, "run"), uses_rules=True)]
