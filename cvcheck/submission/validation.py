"""The validation annex: the cases that the material classes bring, recomputed beside their published values."""

from typing import NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import say
from cvcheck.hooks.registry import BUILT_IN, Registry, blame
from cvcheck.model.extension import ValidationCase
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Plugin, Result
from cvcheck.rendering.report.page import Page, render_page
from cvcheck.rulesets.load import load_rule_set
from cvcheck.version import __version__


class Validation(NamedTuple):
    """The cases of cvcheck itself, or of one plugin."""

    owner: Plugin
    cases: list[ValidationCase]


def validations(registry: Registry, rules: RuleSet) -> list[Validation]:
    """cvcheck's own cases, then those of each plugin, even if it has none."""
    by_owner = {each.name: Validation(each, []) for each in (Plugin(BUILT_IN, __version__), *registry.plugins)}
    for owner, case in registry.gather("validation_cases", ValidationCase, rules=rules):
        with blame(owner, say("running {hook}", hook="cvcheck_validation_cases")):
            _ = case.agrees, case.explained  # each raises if a value is not a number
        by_owner[owner].cases.append(case)
    return list(by_owner.values())


def validation_page(result: Result, language: str) -> Page:
    """Computed under the default rules, whatever rules the project adds."""
    assert isinstance(result.registry, Registry)
    rules = load_rule_set([], result.registry, Files())
    found = validations(result.registry, rules)
    sources = " ".join(case.source for each in found for case in each.cases)
    references = [each for each in rules.definitions.references if f"[{each.name}]" in sources]
    return render_page("validation.html", result, language, validations=found, references=references)
