"""Putting the rules in force together."""

from collections.abc import Sequence

from cvcheck.base.files import Files
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Problem
from cvcheck.hooks.registry import Registry
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.rules import Program
from cvcheck.rulesets.compiling import compile_program
from cvcheck.rulesets.loading import DEFAULT, Loader, Reference
from cvcheck.rulesets.looseness import loosenings


def load_rule_set(
    references: Sequence[Reference], registry: Registry, files: Files, enforced: Sequence[Reference] = ()
) -> RuleSet:
    """Load rule files, or the built-in set if there are none. Raises `InputError`.

    The `enforced` ones load last. One that the others have already extended must not have been loosened by them.
    """
    loader = Loader(registry, files).load(references if references or enforced else [DEFAULT])
    extended = []
    for reference in enforced:
        if loader.has(reference):
            extended.append(reference)
        loader.load([reference])
    programs: dict[str, Program] = {}
    problems: list[Problem] = []
    for name in registry.classes:
        try:
            programs[name] = compile_program(loader.definitions, name, registry)
        except InputError as error:
            problems.extend(error.problems)
    if not problems:
        for reference in extended:
            name = reference if isinstance(reference, str) else reference.name
            for each in loosenings(Loader(registry, files).load([reference]).definitions, loader.definitions):
                fault = coded(
                    "rules.enforced-loosened",
                    "Another rule file loosens {name}, which was asked for: {change}.",
                    name=name,
                    change=each.change,
                )
                problems.append(
                    Problem(each.location, fault, say("Undo the change, or leave that file out of --rules."))
                )
    if problems:
        raise InputError(*dict.fromkeys(problems))
    looser = []
    if references or enforced:
        built_in = loader.default or Loader(registry, Files()).load([DEFAULT]).definitions
        looser = loosenings(built_in, loader.definitions)
    name = " + ".join(loader.names)
    return RuleSet(name, loader.definitions, programs, tuple(looser), tuple(loader.stages), tuple(loader.paths))
