"""What people have signed for a joint: its waivers and its review answers."""

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Problem, quote, suggest
from cvcheck.model.joints import Answer, Joint, Waiver
from cvcheck.model.rules import Program, RuleSet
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
        if "up_to" in entry and not _is_clear_ceiling(entry["up_to"], entry.typed("up_to")):
            fault = coded("waiver.unclear-ceiling", "{text} is not a clear ceiling.", text=quote(entry.typed("up_to")))
            remedy = say("Write the whole utilisation as a percentage: 105 % for 5 % over the limit.")
            problems.append(Problem(entry.at("up_to"), fault, remedy))
        waivers.append(
            Waiver(
                rule=entry["rule"],
                reason=entry["reason"],
                approved_by=entry["approved_by"],
                expires=entry["expires"],
                load=entry.get("load"),
                location=entry.at(),
                up_to=entry.get("up_to"),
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


def _is_clear_ceiling(up_to: float, typed: str) -> bool:
    """One below 100 % would cover nothing. A bare 5 or 105 could be meant as a percentage."""
    is_percentage = "%" in typed or "％" in typed
    return up_to >= 1 and (is_percentage or up_to < 2)


def _no_such(key: str, name: str) -> Text:
    if key == "rule":
        return coded("waiver.unknown-rule", "This joint has no rule {name}.", name=quote(name))
    if key == "load":
        return coded("waiver.unknown-load", "This joint has no load {name}.", name=quote(name))
    return coded("review.unknown-item", "This joint has no review item {name}.", name=quote(name))
