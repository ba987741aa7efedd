"""`cvcheck rules`."""

from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence

from cvcheck.base.language import Text, coded, join, localise, say, say_count
from cvcheck.base.problems import InputError
from cvcheck.cli.common import print_json, print_lines, workspace
from cvcheck.engine.examples import Trial, run_examples
from cvcheck.model.results import EXIT_STATUS, worst
from cvcheck.rendering.formats.json import loosening_data
from cvcheck.rendering.formats.text import describe_loosening
from cvcheck.rulesets.explaining import Explanation, assignment, explain, named, uses


def run_list(options: Namespace) -> int:
    rule_set = workspace(options).rule_set()
    rules = [explain(rule, rule_set) for rule in rule_set.definitions.rules.values()]
    parameters, items = rule_set.definitions.parameters.values(), rule_set.definitions.checklist.values()
    if options.format == "json":
        print_json(
            name=rule_set.name,
            rules=[_explanation_data(rule) for rule in rules],
            parameters={each.name: each.constant for each in parameters},
            checklist=[{"id": item.name, "title": localise(item.title)} for item in items],
            looser=loosening_data(rule_set.looser),
        )
        return 0
    width = max((len(rule.id) for rule in rules), default=0)
    lines: list[Text] = [say("Rule set: {name}", name=rule_set.name)]
    for rule in rules:
        level = rule.level if rule.enabled else localise(say("off"))
        title = say("{title} (locked)", title=rule.title) if rule.locked else rule.title
        lines.append(f"  {rule.id:{width}}  {level:7}  {localise(title)}")
    lines += [say("Parameters"), *(f"  {assignment(each)}" for each in parameters)]
    lines += [say("Review items"), *(f"  {item.name}: {localise(item.title)}" for item in items)]
    for each in rule_set.looser:
        lines.append(say("Looser than the built-in rules: {change}", change=describe_loosening(each)))
    _print(lines)
    return 0


def run_explain(options: Namespace) -> int:
    rule_set = workspace(options).rule_set()
    found = [(explain(each, rule_set), list(uses(each, rule_set))) for each in named(options.id, rule_set)]
    if options.format == "json":
        first, *others = ({**_explanation_data(each), "uses": list(map(localise, used))} for each, used in found)
        print_json(**first, others=others)
    else:
        for each, used in found:
            _print(_explanation_lines(each, used))
    return 0


def _explanation_data(each: Explanation) -> dict[str, object]:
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
        "title": localise(each.title),
        "applies_to": list(each.applies_to),
        "level": each.level,
        "enabled": each.enabled,
        "locked": each.locked,
        **{key: text for key, text in optional.items() if text},
        "source": localise(each.source),
        "remedy": [localise(text) for text in each.remedy],
        "defined_at": str(each.defined_at),
        "overridden_at": [str(location) for location in each.overridden_at],
    }


def _explanation_lines(each: Explanation, used: Sequence[Text]) -> Iterator[Text]:
    yield join(": ", [each.id, each.title])
    rows: list[tuple[Text, Sequence[object]]] = [
        (say("Applies to"), each.applies_to),
        (say("Level"), [each.level]),
        (say("Enabled"), [] if each.enabled else [say("no")]),
        (say("Locked"), [say("yes")] if each.locked else []),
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
        heading = f"{localise(label)}:"
        for line in filter(None, map(localise, texts)):
            yield f"  {heading:15}{line}"
            heading = ""


def run_test(options: Namespace) -> int:
    place = workspace(options)
    rule_set = place.rule_set(options.file)
    trials = run_examples(rule_set, place.registry)
    if not options.file:
        for name, path in place.registry.rule_sets.items():
            if str(path) not in rule_set.paths:  # a plugin's set that is not in force is tested on its own
                trials += run_examples(place.rule_set(name), place.registry)
    trials = _distinct(trials)
    if not trials:
        fault = coded("example.none", "There are no examples to run.")
        raise InputError.at(None, fault, say("Add 'examples' to the rules."))
    wrong = [trial for trial in trials if not trial.ok]
    verdict = worst(["error" if trial.found == "error" else "fail" for trial in wrong])
    tested = {trial.rule for trial in trials}
    untested = [name for name in rule_set.definitions.rules if name not in tested]
    if options.format == "json":
        print_json(verdict=verdict, examples=[_trial_data(trial) for trial in trials], untested=untested)
    else:
        total = say_count(
            "{count} example: {right} as expected, {wrong} not.",
            "{count} examples: {right} as expected, {wrong} not.",
            len(trials),
            right=len(trials) - len(wrong),
            wrong=len(wrong),
        )
        _print([*map(_surprise, wrong), *(say("{rule} has no examples.", rule=name) for name in untested), total])
    return EXIT_STATUS[verdict]


def _distinct(trials: Iterable[Trial]) -> list[Trial]:
    """Every set that extends the built-in one runs its examples again."""
    by_outcome = {(each.rule, each.material_class, each.location, each.expected, each.found): each for each in trials}
    return list(by_outcome.values())


def _trial_data(trial: Trial) -> dict[str, object]:
    return {**trial._asdict(), "location": str(trial.location), "detail": localise(trial.detail), "ok": trial.ok}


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


def _print(lines: Iterable[Text]) -> None:
    print_lines(map(localise, lines))
