"""The built-in rules for a run that gives only a verdict. Loading all of them would be a tenth of a small run."""

import re

from cvcheck.base import limits
from cvcheck.base.files import Files, Source, text_of
from cvcheck.base.problems import InputError, Problem
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import Program, RuleSet
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Fields
from cvcheck.rulesets.loading import DEFAULT, Loader, rules_schema
from cvcheck.rulesets.programs import Programs

_EXAMPLES = re.compile(r"^    examples:\r?\n(?:      .*\n)+", re.MULTILINE)


def built_in_on_demand(registry: Registry, files: Files) -> RuleSet:
    """Its definitions are those of the classes asked for so far, without the rules' examples."""
    loader = _LoaderWithoutExamples(registry, files, {})
    return RuleSet(DEFAULT, loader.definitions, _ProgramsOnDemand(loader, registry), (), (), ())


class _LoaderWithoutExamples(Loader):
    def _file(self, source: Source) -> Fields:
        text = text_of(source, self._files.read(source, "rules", limits.RULE_FILE_BYTES))
        same_lines = _EXAMPLES.sub(lambda examples: "\n" * examples[0].count("\n"), text)
        problems: list[Problem] = []
        tree = yaml_tree.parse(same_lines, source.name, problems)
        if problems:
            raise InputError(*problems)
        return rules_schema().read(tree, source)


class _ProgramsOnDemand(Programs):
    def __init__(self, loader: Loader, registry: Registry) -> None:
        super().__init__(loader.definitions, registry)
        self._loader = loader

    def _checked(self, material_class: str) -> Program:
        self._loader.load(self._registry.classes[material_class].rule_sets)
        return super()._checked(material_class)
