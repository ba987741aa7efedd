"""From a specification's tree to joints, whatever kind of file the tree came from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.language import LANGUAGES, coded, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, quote, suggest
from cvcheck.hooks.registry import Registry, blame
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Inputs, Joint
from cvcheck.model.rules import Program, RuleSet
from cvcheck.model.runs import Attachment
from cvcheck.parsing.fields import Fields, Items, Map, MissingKey, Place, locate
from cvcheck.parsing.numbers import fold, read_number
from cvcheck.parsing.schema import Schema
from cvcheck.parsing.units import doubtful_points
from cvcheck.specifications.company_fields import read_holders, take_fields, with_files
from cvcheck.specifications.joint_schemas import compose
from cvcheck.specifications.provenance import CoreKeys, for_reader, read_drawing, read_provenance
from cvcheck.specifications.signatures import with_signatures

if TYPE_CHECKING:  # the modules for schedules load only in a run that has one
    from cvcheck.specifications.schedules.vocabulary import ClassKeys, Vocabulary

FORMAT = 1
_MOST_DOUBTFUL_POINTS = 5
_READING = say("reading this joint")
_OTHER_FORMATS = {
    "cvcheck_rules": coded("specification.is-rule-file", "This is a rule file, not a specification."),
    "cvcheck_system": coded("specification.is-bonding-system", "This is a bonding system, not a specification."),
    "cvcheck_curve": coded("specification.is-curve", "This is a curve, not a specification."),
}


@dataclass(frozen=True)
class Contents:
    project: Mapping[str, Any]
    attachments: tuple[Attachment, ...]
    joints: list[Joint]
    review_file: Source | None = None
    """The checklist workbook whose answers count. It has not been read."""

    def __iter__(self) -> Iterator[Any]:
        """Programs unpack it into these three."""
        return iter((self.project, self.attachments, self.joints))


@cache
def _top_schema() -> Schema:
    return Schema(resources.schema("specification"))


class TreeReader:
    """Reads trees of joints under one rule set."""

    def __init__(self, rule_set: RuleSet, registry: Registry, files: Files) -> None:
        self.rule_set, self._registry, self._files = rule_set, registry, files
        self._schemas: dict[str, tuple[Schema, CoreKeys]] = {}

    def read_tree(self, raw: Map, source: Source, problems: list[Problem]) -> Contents:
        """Read what can be read, and add the rest to `problems`. Raises `InputError` if that is nothing."""
        _refuse_other_formats(Fields(raw, raw, source))
        project: Mapping[str, Any] = {}
        attachments: tuple[Attachment, ...] = ()
        review_file: Source | None = None
        schedules: list[Fields] = []
        try:
            top = _top_schema().read(_without_joints(raw), source)
            schedules = [top.child("schedule")] if isinstance(raw.get("schedule"), Map) else top.children("schedule")
            project = top.get("project", {})
            attachments = tuple(map(self._attachment, top.children("attachments")))
            if "review_file" in top:
                review_file = self._files.refer(source, top["review_file"], top.at("review_file"))
        except InputError as error:
            problems.extend(error.problems)
        entries = raw.get("joints")
        joints = self.read_joints(entries, source, problems) if isinstance(entries, Items) else []
        for schedule in schedules:
            joints += self._scheduled(schedule, joints, problems)
        return Contents(project, attachments, joints, review_file)

    def read_joints(self, entries: Items, source: Source, problems: list[Problem]) -> list[Joint]:
        """The joints that can be read. The paths in them start from `source`."""
        joints: list[Joint] = []
        seen: dict[str, Place] = {}
        for entry, mark in zip(entries, entries.marks, strict=True):
            unread = Fields(entry, entry, source, mark)
            if len(problems) >= limits.PROBLEMS_PER_FILE:
                fault = coded("specification.too-many-errors", "Too many errors to go on.")
                problems.append(Problem(unread.at()._replace(column=1), fault, say("Mend these first.")))
                break
            if isinstance(entry, Map) and isinstance(name := entry.get("id"), str):
                if name in seen:
                    problems.append(_repeated_id(name, unread.at(), locate(seen[name], source.name)))
                seen[name] = mark
            try:
                joints.append(self._joint(unread))
            except InputError as error:
                problems.extend(error.problems)
        return joints

    def _scheduled(self, schedule: Fields, earlier: list[Joint], problems: list[Problem]) -> list[Joint]:
        from cvcheck.specifications.schedules.reading import Classes, read_schedule

        classes = Classes(self._vocabulary, cache(self._class_name), self._joint)
        try:
            joints = read_schedule(schedule, self._files, classes, problems)
        except InputError as error:
            problems.extend(error.problems)
            return []
        seen = {joint.id: joint.location for joint in earlier}
        problems.extend(_repeated_id(each.id, each.location, seen[each.id]) for each in joints if each.id in seen)
        return joints

    @cached_property
    def _vocabulary(self) -> "Vocabulary":
        from cvcheck.specifications.schedules.vocabulary import Vocabulary

        return Vocabulary(self._registry.classes, self._keys)

    def _keys(self, material: MaterialClass) -> "ClassKeys":
        from cvcheck.specifications.schedules.vocabulary import ClassKeys

        with blame(
            self._registry.owner_of_class(material.name), say("giving the schema of {name}", name=material.name)
        ):
            return ClassKeys(material, self._schema(material)[0].schema, self.rule_set.programs[material.name])

    def _schema(self, material: MaterialClass) -> tuple[Schema, CoreKeys]:
        if material.name not in self._schemas:
            composed = compose(material, self.rule_set.programs[material.name])
            self._schemas[material.name] = Schema(composed.schema, is_inlined=True), composed.core_keys
        return self._schemas[material.name]

    def _class_name(self, typed: str) -> str | None:
        """The class that has this name or, failing that, the one that has this title in any language."""
        classes = self._registry.classes
        if typed in classes:
            return typed
        named = [name for name in classes if fold(name) == fold(typed)]
        titled = [
            name
            for name, material in classes.items()
            if any(fold(localise(material.title, language)) == fold(typed) for language in LANGUAGES)
        ]
        if named:
            return named[0]
        return titled[0] if len(titled) == 1 else None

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
            fault, choices = coded("joint.no-class", "'material_class' is missing."), ", ".join(classes)
            problem = Problem(unread.at(near[0] if near else None), fault, say("Add it: {choices}.", choices=choices))
            raise InputError(MissingKey(problem, ("material_class",), say("Use one of: {words}.", words=choices)))
        name = unread.typed("material_class")
        found = self._class_name(name)
        if found is None:
            remedy = sentences(suggest(name, classes), say("If a plugin brings the class, install the plugin."))
            raise unread.error(
                "material_class",
                coded("joint.unknown-class", "Unknown material class {name}.", name=quote(name)),
                remedy,
            )
        return classes[found]

    def _joint(self, unread: Fields) -> Joint:
        material, location = self._material(unread), unread.at()
        program = self.rule_set.programs[material.name]
        with blame(self._registry.owner_of_class(material.name), _READING, location):
            schema, core_keys = self._schema(material)
            fields = schema.read(unread.raw, unread.source, location)
            held = read_holders(fields, material.holders, program, self._files)
            inputs = Inputs(fields["id"], with_files(for_reader(fields, core_keys), held))
            material.read(inputs.fields, inputs, self._files)
            take_fields(fields, held, inputs, program)
            _check_inputs(inputs, program)
            provenance = read_provenance(fields, inputs, core_keys)
            image = read_drawing(fields, core_keys, self._files)
        for doubt in islice(doubtful_points(fields), _MOST_DOUBTFUL_POINTS):
            inputs.warn(doubt)
        joint = Joint(
            fields["id"],
            fields.get("title", ""),
            material.name,
            location,
            inputs,
            provenance=provenance,
            drawing_image=image,
        )
        if "waivers" in fields or "review" in fields:
            return with_signatures(joint, fields, program, self.rule_set)
        return joint


def _without_joints(raw: Map) -> Map:
    """Joints are validated one by one, each by the schema of its class. A stand-in shows that there are some."""
    if not isinstance(raw.get("joints"), Items) or not raw["joints"]:
        return raw
    top = Map({**raw, "joints": ["a joint"]})
    top.marks = raw.marks
    return top


def _repeated_id(name: str, here: Location, earlier: Location) -> Problem:
    if (here.file, here.sheet) == (earlier.file, earlier.sheet):
        fault = coded(
            "joint.repeated-id", "The id {id} is also used on line {line}.", id=quote(name), line=earlier.line
        )
    else:
        fault = coded("joint.repeated-id", "The id {id} is also used at {place}.", id=quote(name), place=str(earlier))
    return Problem(here, fault, say("Give each joint its own id."))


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
