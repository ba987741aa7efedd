"""`cvcheck rules`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from cvcheck.base.digits import show
from cvcheck.base.language import localise
from cvcheck.base.problems import InputError, quote, suggest
from cvcheck.cli.common import print_json, print_lines, workspace
from cvcheck.engine.examples import run_examples
from cvcheck.formulas.syntax import parse
from cvcheck.model.definitions import Definition
from cvcheck.model.results import EXIT_STATUS, worst
from cvcheck.model.rule_sets import RuleSet
from cvcheck.rendering.formats.json import loosening_data
from cvcheck.rendering.formats.text import counted, describe_loosening
from cvcheck.rulesets.looseness import entries


def run_list(options: Namespace) -> int:
    rule_set = workspace(options).rule_set()
    rules = [_describe(rule, rule_set) for rule in rule_set.definitions.rules.values()]
    parameters = rule_set.definitions.parameters.values()
    items = [
        {"id": each.name, "title": localise(each.data["title"])} for each in rule_set.definitions.checklist.values()
    ]
    if options.format == "json":
        values = {each.name: each.data.get("table", each.data.get("value")) for each in parameters}
        print_json(
            name=rule_set.name, rules=rules, parameters=values, checklist=items, looser=loosening_data(rule_set.looser)
        )
        return 0
    width = max((len(rule["id"]) for rule in rules), default=0)
    print_lines(
        [
            f"Rule set: {rule_set.name}",
            *(
                f"  {rule['id']:{width}}  {rule['level'] if rule['enabled'] else 'off':7}  {rule['title']}"
                for rule in rules
            ),
            "Parameters",
            *(f"  {_assignment(each)}" for each in parameters),
            "Review items",
            *(f"  {item['id']}: {item['title']}" for item in items),
            *(f"Looser than the built-in rules: {describe_loosening(each)}" for each in rule_set.looser),
        ]
    )
    return 0


def run_explain(options: Namespace) -> int:
    rule_set = workspace(options).rule_set()
    definitions = rule_set.definitions
    everything = [*definitions.rules.values(), *definitions.parameters.values(), *definitions.quantities]
    found = [each for each in everything if each.name == options.id]
    if not found:
        raise InputError.at(
            None, f"There is no rule {quote(options.id)}.", suggest(options.id, [each.name for each in everything])
        )
    described = [{**_describe(each, rule_set), "uses": list(_uses(each, everything))} for each in found]
    if options.format == "json":
        print_json(**described[0], others=described[1:])
        return 0
    for each in described:
        print_lines([f"{each.pop('id')}: {each.pop('title')}"])
        for key, value in {**each, "enabled": "" if each["enabled"] else "no"}.items():
            for index, line in enumerate(value if isinstance(value, list) else [value] if value else []):
                print_lines([f"  {'' if index else key.replace('_', ' ').capitalize() + ':':15}{line}"])
    return 0


def _assignment(parameter: Definition) -> str:
    unit = parameter.data.get("unit", "").replace("%", "")
    return ", ".join(f"{label} = {show(value, 12)} {unit}".strip() for label, value in entries(parameter).items())


def _describe(definition: Definition, rule_set: RuleSet) -> dict[str, Any]:
    data, is_rule = definition.data, definition.name in rule_set.definitions.rules and "id" in definition.data
    rules = [
        rule for name in definition.classes for rule in rule_set.programs[name].rules if rule.definition is definition
    ]
    sources = [rule.source for rule in rules] or [data.get("source", "")]
    remedy = data.get("remedy", [])
    return {
        "id": definition.name,
        "title": localise(data.get("title", "")),
        "applies_to": list(definition.classes),
        "level": data.get("level", "error") if is_rule else "",
        "enabled": data.get("enabled", True),
        **({"value": _assignment(definition)} if data.keys() & {"value", "table"} else {}),
        **{
            key: " ".join(data[key].split())
            for key in ("when", "require", "check", "formula", "reason")
            if data.get(key)
        },
        "source": "; ".join(dict.fromkeys(map(localise, sources))),
        "remedy": [localise(each["text"]) for each in remedy] if isinstance(remedy, list) else [localise(remedy)],
        "defined_at": str(definition.layers[0].at()),
        "overridden_at": [str(layer.at()) for layer in definition.layers[1:]],
    }


def _uses(definition: Definition, everything: list[Definition]) -> Iterator[str]:
    """Each parameter and derived quantity behind a definition, nearest first."""
    pending = [definition]
    for current in pending:
        names = {
            name
            for key in ("require", "formula", "when")
            if key in current.data
            for name in parse(current.data[key]).names()
        }
        for each in everything:
            if (
                each.name in names
                and not any(each is seen for seen in pending)
                and set(each.classes) & set(definition.classes)
            ):
                pending.append(each)
                changed = f", overridden at {each.layers[-1].at()}" if len(each.layers) > 1 else ""
                about = f"({localise(each.data.get('source', '')) or each.layers[0].at()}{changed})"
                if each.data.keys() & {"value", "table"}:
                    yield f"{_assignment(each)}  {about}"
                elif "formula" in each.data:
                    yield f"{each.name} = {' '.join(each.data['formula'].split())}  {about}"


def run_test(options: Namespace) -> int:
    place = workspace(options)
    rule_set = place.rule_set(options.file)
    trials = run_examples(rule_set, place.registry)
    for name, path in () if options.file else place.registry.rule_sets.items():
        if str(path) not in rule_set.paths:  # a plugin's set that is not in force is tested on its own
            trials += run_examples(place.rule_set(name), place.registry)
    trials = list({trial[:3] + trial[3:5]: trial for trial in trials}.values())
    if not trials:
        raise InputError.at(None, "There are no examples to run.", "Add 'examples' to the rules.")
    wrong = [trial for trial in trials if not trial.ok]
    verdict = worst(["error" if trial.found == "error" else "fail" for trial in wrong])
    untested = [name for name in rule_set.definitions.rules if not any(trial.rule == name for trial in trials)]
    if options.format == "json":
        listed = [{**trial._asdict(), "location": str(trial.location), "ok": trial.ok} for trial in trials]
        print_json(verdict=verdict, examples=listed, untested=untested)
    else:
        print_lines(
            f"{each.location}: {each.rule} ({each.material_class}): "
            f"expected {each.expected}, found {each.found}. {each.detail}"
            for each in wrong
        )
        print_lines(f"{name} has no examples." for name in untested)
        print_lines([f"{counted(len(trials), 'example')}: {len(trials) - len(wrong)} as expected, {len(wrong)} not."])
    return EXIT_STATUS[verdict]
