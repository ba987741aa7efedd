"""From a specification file to joints."""

from collections.abc import Mapping
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.language import Text, coded, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, quote, suggest
from cvcheck.hooks.blaming import blame
from cvcheck.hooks.registry import Registry
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Answer, Inputs, Joint, Waiver
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.rules import Program
from cvcheck.model.runs import Attachment
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import fold, read_number
from cvcheck.parsing.schema import Schema, field_schema, inline, read_tree
from cvcheck.parsing.thousands import doubtful_points
from cvcheck.parsing.yaml_tree import Items, Map

FORMAT = 1
_MOST_DOUBTFUL_POINTS = 5
_OTHER_FORMATS = {
    "cvcheck_rules": coded("specification.is-rule-file", "This is a rule file, not a specification."),
    "cvcheck_system": coded("specification.is-bonding-system", "This is a bonding system, not a specification."),
    "cvcheck_curve": coded("specification.is-curve", "This is a curve, not a specification."),
}
_USUAL_RANGES = {"length": {"minimum": 0}, "area": {"minimum": 0}, "ratio": {"minimum": 0, "maximum": 1}}


class Contents(NamedTuple):
    project: Mapping[str, Any]
    attachments: tuple[Attachment, ...]
    joints: list[Joint]


def joint_schema(material: MaterialClass, program: Program) -> dict[str, Any]:
    """The schema of a whole joint: the common keys, the class's own, and the company's fields."""
    specification = resources.schema("specification")
    common, own = inline(specification["$defs"]["joint"], specification), inline(material.schema)
    properties = {**own.get("properties", {}), **common["properties"]}
    required = [*common["required"], *own.get("required", [])]
    for name, field in program.fields.items():
        if name in properties:
            fault = coded(
                "rules.field-taken",
                "{name} is already a key of {material_class} joints.",
                name=quote(name),
                material_class=material.name,
            )
            raise program.quantities[name].definition.error("name", fault, say("Choose another name."))
        keywords = {
            **_USUAL_RANGES.get(field["type"], {}),
            **{key: field[key] for key in ("minimum", "maximum") if key in field},
        }
        if "choices" in field:
            keywords["enum"] = field["choices"]
        properties[name] = inline(field_schema(field["type"], localise(field["title"]).rstrip(".") + ".", **keywords))
        if field.get("required", True):
            required.append(name)
    own = {key: value for key, value in own.items() if not key.startswith("$")}
    return {**own, "type": "object", "properties": properties, "required": required, "additionalProperties": False}


@cache
def _top_schema() -> Schema:
    return Schema(resources.schema("specification"))


class SpecificationReader:
    """Reads specifications under one rule set."""

    def __init__(self, rule_set: RuleSet, registry: Registry, files: Files) -> None:
        self.rule_set, self._registry, self._files = rule_set, registry, files
        self._schemas: dict[str, Schema] = {}

    def read(self, source: Source, problems: list[Problem]) -> Contents:
        """Read what can be read, and add the rest to `problems`. Raises `InputError` if that is nothing."""
        raw = read_tree(self._files, source, "specification", limits.YAML_BYTES, problems)
        _refuse_other_formats(Fields(raw, raw, source))
        project: Mapping[str, Any] = {}
        attachments: tuple[Attachment, ...] = ()
        entries = raw.get("joints")
        if isinstance(entries, Items) and entries:
            raw["joints"] = ["joints are validated one by one, each by the schema of its class"]
        try:
            top = _top_schema().read(raw, source)
            project = top.get("project", {})
            attachments = tuple(map(self._attachment, top.children("attachments")))
        except InputError as error:
            problems.extend(error.problems)
        joints: list[Joint] = []
        seen: dict[str, int] = {}
        for entry, mark in zip(entries, entries.marks, strict=True) if isinstance(entries, Items) else ():
            if len(problems) >= limits.PROBLEMS_PER_FILE:
                problems.append(
                    Problem(
                        Location(source.name, mark.line + 1),
                        coded("specification.too-many-errors", "Too many errors to go on."),
                        say("Mend these first."),
                    )
                )
                break
            unread = Fields(entry, entry, source, mark)
            if isinstance(entry, Map) and isinstance(name := entry.get("id"), str):
                if name in seen:
                    fault = coded(
                        "joint.repeated-id", "The id {id} is also used on line {line}.", id=quote(name), line=seen[name]
                    )
                    problems.append(Problem(unread.at(), fault, say("Give each joint its own id.")))
                seen[name] = mark.line + 1
            try:
                joints.append(self._joint(unread, mark))
            except InputError as error:
                problems.extend(error.problems)
        return Contents(project, attachments, joints)

    def _attachment(self, entry: Fields) -> Attachment:
        source = self._files.refer(entry.source, entry["file"], entry.at("file"))
        self._files.read(source, "attachment", limits.PACKAGE_MEMBER_BYTES)
        return Attachment(self._files.used[source.path], entry["title"])

    def _material(self, unread: Fields) -> MaterialClass:
        classes = self._registry.classes
        if not isinstance(unread.raw, Map):
            raise unread.error(
                None,
                coded("joint.not-a-mapping", "A joint must be a set of 'key: value' lines."),
                say("Check the indentation."),
            )
        if "material_class" not in unread:
            near = [key for key in unread.raw if fold(key).startswith("mater")]
            raise unread.error(
                near[0] if near else None,
                coded("joint.no-class", "'material_class' is missing."),
                say("Add it: {choices}.", choices=", ".join(classes)),
            )
        name = unread.typed("material_class")
        found = classes.get(name) or next((each for each in classes.values() if fold(each.name) == fold(name)), None)
        if found is None:
            remedy = sentences(suggest(name, classes), say("If a plugin brings the class, install the plugin."))
            raise unread.error(
                "material_class",
                coded("joint.unknown-class", "Unknown material class {name}.", name=quote(name)),
                remedy,
            )
        return found

    def _joint(self, unread: Fields, mark: Any) -> Joint:
        material, location = self._material(unread), unread.at()
        program = self.rule_set.programs[material.name]
        with blame(self._registry.owner_of_class(material.name), say("reading this joint"), location):
            if material.name not in self._schemas:
                self._schemas[material.name] = Schema(joint_schema(material, program))
            fields = self._schemas[material.name].read(unread.raw, unread.source, mark)
            inputs = Inputs(fields["id"], fields)
            material.read(fields, inputs, self._files)
            inputs.take(fields, *program.fields)
            _check_inputs(inputs, program)
        for doubt in islice(doubtful_points(fields), _MOST_DOUBTFUL_POINTS):
            inputs.warn(doubt)
        joint = Joint(fields["id"], fields.get("title", ""), material.name, location, inputs)
        if "waivers" in fields or "review" in fields:
            return _with_signatures(joint, fields, program, self.rule_set)
        return joint


def _refuse_other_formats(top: Fields) -> None:
    """Stop before the keys of another kind of file, or of a newer format, are each reported as unknown."""
    for key, fault in _OTHER_FORMATS.items():
        if key in top and "cvcheck" not in top:
            raise top.error(key, fault, say("Check the file that refers to it."))
    try:
        newer = "cvcheck" in top and read_number(top.typed("cvcheck")) > FORMAT
    except UnreadableError:
        return
    if newer:
        fault = coded(
            "format.newer",
            "The file is in format {found}, and this cvcheck reads format {known}.",
            found=top.typed("cvcheck"),
            known=FORMAT,
        )
        raise top.error("cvcheck", fault, say("Upgrade cvcheck."))


def _check_inputs(inputs: Inputs, program: Program) -> None:
    # An undeclared input could silently stand in for a derived quantity.
    for kind, parts in (("", [inputs]), *inputs.parts.items()):
        declared, names = program.inputs.get(kind, frozenset()), set()
        for part in parts:
            if not declared.issuperset(part.values):
                stray = sorted(part.values.keys() - declared)[0]
                fault = coded(
                    "joint.undeclared-input",
                    "The rules in force do not declare {name} as an input of {material_class}.",
                    name=quote(stray),
                    material_class=program.material_class,
                )
                raise part.fields.error(
                    None, fault, say("Give the rule file 'extends: [default]', or declare the input.")
                )
            if part.name in names:
                raise part.fields.error(
                    None,
                    coded(
                        "joint.repeated-part", "Two {kind} entries are named {name}.", kind=kind, name=quote(part.name)
                    ),
                    say("Rename one of them."),
                )
            names.add(part.name)


def _with_signatures(joint: Joint, fields: Fields, program: Program, rule_set: RuleSet) -> Joint:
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
