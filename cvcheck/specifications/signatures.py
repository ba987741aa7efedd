"""What people have signed for a joint: its waivers and its review answers."""

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Problem, quote, suggest
from cvcheck.model.joints import Answer, Joint, Waiver
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.rules import Program
from cvcheck.parsing.fields import Fields


def with_signatures(joint: Joint, fields: Fields, program: Program, rule_set: RuleSet) -> Joint:
    """Add the joint's waivers and review answers, each of which must name something that exists."""
    problems = []

    def expect(entry: Fields, key: str, known: list[str]) -> None:
        if key in entry and entry[key] not in known:
            problems.append(Problem(entry.at(key), _no_such(key, entry[key]), suggest(entry[key], known)))

    rules = [name for name, rule in rule_set.definitions.rules.items() if joint.material_class in rule.classes]
    waivers = []
    for entry in fields.children("waivers"):
        expect(entry, "rule", rules)
        expect(entry, "load", [load.name for load in joint.inputs.parts.get("load", ())])
        waivers.append(
            Waiver(
                entry["rule"], entry["reason"], entry["approved_by"], entry["expires"], entry.get("load"), entry.at()
            )
        )
    answers: dict[str, Answer] = {}
    for entry in fields.children("review"):
        expect(entry, "item", list(program.checklist))
        if (item := entry["item"]) in answers:
            problems.append(
                Problem(
                    entry.at("item"),
                    coded("review.answered-twice", "{item} is answered twice.", item=quote(item)),
                    say("Keep the latest answer."),
                )
            )
        answers[item] = Answer(item, entry["result"], entry["by"], entry["date"], entry.get("comment", ""), entry.at())
    if problems:
        raise InputError(*problems)
    return joint._replace(waivers=tuple(waivers), answers=tuple(answers.values()))


def _no_such(key: str, name: str) -> Text:
    if key == "rule":
        return coded("waiver.unknown-rule", "This joint has no rule {name}.", name=quote(name))
    if key == "load":
        return coded("waiver.unknown-load", "This joint has no load {name}.", name=quote(name))
    return coded("review.unknown-item", "This joint has no review item {name}.", name=quote(name))
