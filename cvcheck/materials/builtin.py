"""The one entry point of an editable install whose metadata is older than the materials' own entry points."""

from collections.abc import Iterator
from typing import Any

from cvcheck.plugin import RuleSet, hookimpl

from . import a6n01, adhesive, fatigue, sn_curve

_ALL = (adhesive, a6n01, fatigue, sn_curve)
cvcheck_functions = adhesive.cvcheck_functions


@hookimpl
def cvcheck_material_classes() -> Iterator[Any]:
    for each in (adhesive, a6n01, sn_curve):
        yield from each.cvcheck_material_classes()


@hookimpl
def cvcheck_rule_sets() -> dict[str, Any]:
    return {name: path for each in _ALL for name, path in each.cvcheck_rule_sets().items()}


@hookimpl
def cvcheck_commands() -> list[Any]:
    return [*adhesive.cvcheck_commands(), *fatigue.cvcheck_commands()]


@hookimpl
def cvcheck_catalogues() -> list[Any]:
    return [folder for each in _ALL for folder in each.cvcheck_catalogues()]


@hookimpl
def cvcheck_validation_cases(rules: RuleSet) -> list[Any]:
    by_rules = [*adhesive.cvcheck_validation_cases(rules), *a6n01.cvcheck_validation_cases(rules)]
    return [*by_rules, *fatigue.cvcheck_validation_cases()]
