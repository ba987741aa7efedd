"""`cvcheck rules`."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

from cvcheck.api import Workspace
from cvcheck.base.display import padded
from cvcheck.base.language import Text, join, localise, say, say_count
from cvcheck.base.output import add_argument, print_lines, spoken, terminal_language
from cvcheck.base.problems import InputError, fault
from cvcheck.cli.common import machine_language, workspace
from cvcheck.cli.parser import add_command, add_evaluation_options, add_format_option, add_language_option
from cvcheck.engine.examples import Trial, run_examples
from cvcheck.model.extension import Command
from cvcheck.model.results import EXIT_STATUS, worst
from cvcheck.model.rules import Parameter, RuleSet
from cvcheck.model.runs import RunFindings, Strictness
from cvcheck.rendering.json import loosening_data, print_json, problem_data
from cvcheck.rendering.text import looser_line, problem_lines
from cvcheck.rulesets.explain import Explanation, assignment, explain, named, uses
from cvcheck.specifications.joint_schemas import joint_schema
from cvcheck.specifications.keys import keys_of_inputs

_LEVELS: dict[str, Text] = {"error": say("error"), "warning": say("warning")}


def _add_arguments(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)
    listing = add_command(actions, "list", say("list the rules and parameters"))
    explaining = add_command(actions, "explain", say("show a rule, quantity or parameter, and where it comes from"))
    explaining.add_argument("id", metavar="ID")
    testing = add_command(actions, "test", say("run each rule's examples"))
    add_argument(testing, "file", nargs="?", metavar="FILE", help=say("a rule file; by default, all that are loaded"))
    for action, run in ((listing, run_list), (explaining, run_explain), (testing, run_test)):
        action.set_defaults(run_action=run)
        add_format_option(action)
        add_evaluation_options(action)
        add_language_option(action)


def _run(options: Namespace) -> int:
    status: int = options.run_action(options)
    return status


COMMANDS = (Command("rules", say("list, explain and test the rules in force"), _add_arguments, _run),)


def run_list(options: Namespace) -> int:
    place, language = workspace(options), machine_language(options)
    rule_set = place.rule_set()
    set_up = _judge_set_up(place, rule_set, options)
    rules = [explain(rule, rule_set) for rule in rule_set.definitions.rules.values()]
    parameters, items = rule_set.definitions.parameters.values(), rule_set.definitions.checklist.values()
    names, policies = _names(place, rule_set), rule_set.definitions.waiver_policies
    if options.format == "json":
        print_json(
            name=rule_set.name,
            rules=[_explanation_data(rule, language) for rule in rules],
            parameters={each.name: each.constant for each in parameters},
            checklist=[{"id": item.name, "title": localise(item.title, language)} for item in items],
            names=[{**each._asdict(), "title": localise(each.title, language)} for each in names],
            waiver_policies=[each.as_written() for each in policies],
            looser=loosening_data(rule_set.looser, language),
            **_set_up_data(set_up, language),
        )
        return _status(set_up)
    width = max((len(rule.id) for rule in rules), default=0)
    lines: list[Text] = [say("Rule set: {name}", name=rule_set.name)]
    for rule in rules:
        level = spoken(_LEVELS.get(rule.level, rule.level) if rule.enabled else say("off"))
        title = say("{title} (locked)", title=rule.title) if rule.locked else rule.title
        lines.append(f"  {rule.id:{width}}  {padded(level, 7)}  {spoken(title)}")
    lines += [say("Parameters"), *(f"  {assignment(each)}" for each in parameters)]
    for classes, of_classes in groupby(names, key=lambda each: each.applies_to):
        lines += [say("Names for {classes}", classes=", ".join(classes)), *map(_name_line, of_classes)]
    lines += (say("Waiver policy: {terms}", terms=each.terms) for each in policies)
    lines += [say("Review items"), *(f"  {item.name}: {spoken(item.title)}" for item in items)]
    lines += (looser_line(each, terminal_language()) for each in rule_set.looser)
    print_lines([*lines, *_set_up_lines(set_up)])
    return _status(set_up)


class _Name(NamedTuple):
    """An input or a derived quantity. `keys` are those that give it, and `per` is '' for a value of the joint."""

    name: str
    title: Text
    unit: str
    per: str
    keys: tuple[str, ...]
    derived: bool
    applies_to: tuple[str, ...] = ()


def _names(place: Workspace, rule_set: RuleSet) -> list[_Name]:
    """All that a formula can name besides parameters. Classes that have a name alike share its entry."""
    found: dict[object, _Name] = {}
    for material in place.registry.classes.values():
        with suppress(InputError):  # a set that stands alone need not serve every class
            program = rule_set.programs[material.name]
            keys = keys_of_inputs(material, joint_schema(material, program), program)
            for each in program.quantities.values():
                if not isinstance(each.definition, Parameter):
                    given_by = tuple(keys.get(each.name, ()))
                    new = _Name(each.name, each.title, each.unit, each.per, given_by, bool(each.formula or each.search))
                    known = found.get(sameness := repr(new), new)
                    found[sameness] = known._replace(applies_to=(*known.applies_to, material.name))
    return sorted(found.values(), key=lambda each: (each.applies_to, each.name))


def _name_line(each: _Name) -> str:
    origins: list[Text] = [*each.keys, *[say("derived")] * each.derived] or [say("worked out from the data")]
    about = [each.title, each.unit.replace("%", ""), each.per and say("for each {part}", part=each.per)]
    return f"  {each.name:28} {spoken(join(', ', filter(None, about)))} <- {spoken(join(', ', origins))}"


def run_explain(options: Namespace) -> int:
    place, language = workspace(options), machine_language(options)
    rule_set = place.rule_set()
    set_up = _judge_set_up(place, rule_set, options)
    keys = tuple(dict.fromkeys(key for each in _names(place, rule_set) if each.name == options.id for key in each.keys))
    found = [
        (explain(each, rule_set)._replace(keys=keys), list(uses(each, rule_set)))
        for each in named(options.id, rule_set)
    ]
    if options.format == "json":
        first, *others = (
            {**_explanation_data(each, language), "uses": [localise(use, language) for use in used]}
            for each, used in found
        )
        print_json(**first, others=others, **_set_up_data(set_up, language))
    else:
        for each, used in found:
            print_lines(_explanation_lines(each, used))
        print_lines(_set_up_lines(set_up))
    return _status(set_up)


def _judge_set_up(place: Workspace, rule_set: RuleSet, options: Namespace) -> RunFindings:
    """What `check` would say of the rule files and the project, for joints of every class."""
    flags, findings = Strictness(options.fail_on_warning, options.fail_on_open, options.fail_on_looser), RunFindings()
    place.judge_set_up(os.getcwd(), rule_set, place.registry.classes, flags, findings)
    return findings


def _set_up_lines(set_up: RunFindings) -> list[str]:
    language, tolerated = terminal_language(), [each for each in set_up.warnings if each not in set_up.failures]
    return [
        *problem_lines(set_up.failures, language=language, status="fail"),
        *problem_lines(tolerated, language=language, status="warn"),
    ]


def _set_up_data(set_up: RunFindings, language: str) -> dict[str, object]:
    return {"warnings": problem_data(set_up.warnings, language), "failures": problem_data(set_up.failures, language)}


def _status(set_up: RunFindings) -> int:
    return EXIT_STATUS["fail" if set_up.failures else "pass"]


def _explanation_data(each: Explanation, language: str) -> dict[str, object]:
    optional = {
        "value": each.value,
        "when": each.when,
        "require": each.require,
        "check": each.check,
        "formula": each.formula,
        "reason": each.reason,
    }
    return {
        "id": each.id,
        "title": localise(each.title, language),
        "applies_to": list(each.applies_to),
        "level": each.level,
        "enabled": each.enabled,
        "locked": each.locked,
        **{key: text for key, text in optional.items() if text},
        **({"keys": list(each.keys)} if each.keys else {}),
        "source": localise(each.source, language),
        "remedy": [localise(text, language) for text in each.remedy],
        "defined_at": str(each.defined_at),
        "overridden_at": [str(location) for location in each.overridden_at],
    }


def _explanation_lines(each: Explanation, used: Sequence[Text]) -> Iterator[Text]:
    yield join(": ", [each.id, each.title])
    rows: list[tuple[Text, Sequence[object]]] = [
        (say("Applies to"), each.applies_to),
        (say("Level"), [_LEVELS.get(each.level, each.level)]),
        (say("Enabled"), [] if each.enabled else [say("no")]),
        (say("Locked"), [say("yes")] if each.locked else []),
        (say("Key"), each.keys),
        (say("Value"), [each.value]),
        (say("When"), [each.when]),
        (say("Require"), [each.require]),
        (say("Check"), [each.check]),
        (say("Formula"), [each.formula]),
        (say("Reason"), [each.reason]),
        (say("Source"), [each.source]),
        (say("Remedy"), each.remedy),
        (say("Defined at"), [each.defined_at]),
        (say("Overridden at"), each.overridden_at),
        (say("Uses"), used),
    ]
    for label, texts in rows:
        heading = f"{spoken(label)}:"
        for line in filter(None, (localise(text, terminal_language()) for text in texts)):
            yield f"  {padded(heading, 15)}{line}"
            heading = ""


def run_test(options: Namespace) -> int:
    place = workspace(options)
    rule_set = place.rule_set(options.file)
    set_up = _judge_set_up(place, rule_set, options)
    trials = run_examples(rule_set, place.registry)
    if not options.file:
        for name, path in place.registry.rule_sets.items():
            if str(path) not in rule_set.paths:  # a plugin's set that is not in force is tested on its own
                trials += run_examples(place.rule_set(name), place.registry)
    trials = _distinct(trials)
    if not trials:
        raise InputError.at(None, fault("example.none"))
    wrong = [trial for trial in trials if not trial.ok]
    verdict = worst(
        ["error" if trial.found == "error" else "fail" for trial in wrong] + ["fail" for _ in set_up.failures]
    )
    tested = {trial.rule for trial in trials}
    untested = [name for name in rule_set.definitions.rules if name not in tested]
    if options.format == "json":
        language = machine_language(options)
        examples = [_trial_data(trial, language) for trial in trials]
        print_json(verdict=verdict, examples=examples, untested=untested, **_set_up_data(set_up, language))
    else:
        total = say_count(
            "{count} example: {right} as expected, {wrong} not.",
            "{count} examples: {right} as expected, {wrong} not.",
            len(trials),
            right=len(trials) - len(wrong),
            wrong=len(wrong),
        )
        gaps = [say("{rule} has no examples.", rule=name) for name in untested]
        print_lines([*map(_surprise, wrong), *gaps, *_set_up_lines(set_up), total])
    return EXIT_STATUS[verdict]


def _distinct(trials: Iterable[Trial]) -> list[Trial]:
    """Every set that extends the built-in one runs its examples again."""
    by_outcome = {(each.rule, each.material_class, each.location, each.expected, each.found): each for each in trials}
    return list(by_outcome.values())


def _trial_data(trial: Trial, language: str) -> dict[str, object]:
    return {
        **trial._asdict(),
        "location": str(trial.location),
        "detail": localise(trial.detail, language),
        "ok": trial.ok,
    }


def _surprise(trial: Trial) -> Text:
    return say(
        "{place}: {rule} ({material}): expected {expected}, found {found}. {detail}",
        place=str(trial.location),
        rule=trial.rule,
        material=trial.material_class,
        expected=trial.expected,
        found=trial.found,
        detail=trial.detail,
    )
