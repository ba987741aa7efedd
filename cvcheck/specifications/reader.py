"""From a specification file to joints."""

from collections.abc import Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files, Source, has_workbook_name
from cvcheck.base.language import LANGUAGES, Text, localise, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote, suggest
from cvcheck.hooks.registry import Registry, blame
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Answer, Inputs, Joint, JointWithFiles, Waiver
from cvcheck.model.rules import Program, RuleSet, read_ceiling
from cvcheck.model.runs import Attachment
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Fields, Items, Map, MissingKey, Place, locate
from cvcheck.parsing.numbers import fold, read_number
from cvcheck.parsing.schema import Schema
from cvcheck.parsing.units import doubtful_points
from cvcheck.specifications.job import Held, Job
from cvcheck.specifications.joint_schemas import compose, top_schema
from cvcheck.specifications.leftovers import warn_of_leftovers
from cvcheck.specifications.provenance import CoreKeys, for_reader, read_drawing, read_provenance
from cvcheck.tables.vocabulary import Vocabulary

if TYPE_CHECKING:
    from cvcheck.specifications.keys import ClassKeys, JointKeys

_FORMAT = 1
_MOST_DOUBTFUL_POINTS = 5
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".xltx", ".xltm", ".ods")
_READING = say("reading this joint")


class Contents(NamedTuple):
    project: Mapping[str, Any]
    attachments: tuple[Attachment, ...]
    joints: list[Joint]
    review_file: Source | None = None
    """The checklist workbook whose answers count. It has not been read."""


class SpecificationReader:
    """Reads specification files under one rule set. The modules for tables load only in a run that has one."""

    def __init__(self, rule_set: RuleSet, registry: Registry, files: Files) -> None:
        self.rule_set, self._registry, self._files = rule_set, registry, files
        self._schemas: dict[str, tuple[Schema, CoreKeys]] = {}

    def read(self, source: Source, problems: list[Problem]) -> Contents:
        """Read what can be read, and add the rest to `problems`. Raises `InputError` if that is nothing."""
        if has_workbook_name(source.path):
            return self._read_workbook(source, problems)
        if source.path.lower().endswith(_OTHER_SPREADSHEETS):
            self._files.read(source, "specification", limits.TABLE_BYTES)
            raise InputError.at(Location(source.name), fault("workbook.other-format"))
        raw = yaml_tree.read_tree(self._files, source, "specification", limits.YAML_BYTES, problems)
        return self._read_tree(raw, source, problems)

    def _read_workbook(self, source: Source, problems: list[Problem]) -> Contents:
        from cvcheck.specifications.workbook import account_for_sheets, read_workbook

        book = read_workbook(self._files, source, self._top_schema.schema)
        known_problems = len(problems)
        contents = self._read_tree(book.tree, book.main_sheet, problems)
        if contents.joints and len(problems) == known_problems:  # a joint with a fault may not have reached its sheets
            # Chosen by id, so that sorting the rows does not move the notes to another joint.
            account_for_sheets(book, self._files, min(contents.joints, key=lambda joint: joint.id).inputs)
        return contents

    def _read_tree(self, raw: Map, source: Source, problems: list[Problem]) -> Contents:
        """As `read`, whatever kind of file the tree came from."""
        _refuse_other_formats(Fields(raw, raw, source))
        project: Mapping[str, Any] = {}
        attachments: tuple[Attachment, ...] = ()
        review_file: Source | None = None
        schedules: list[Fields] = []
        job = Job(self._files, problems)
        job.read_tables(Fields(raw, raw, source), self._registry.classes.values(), self.rule_set)
        try:
            top = self._top_schema.read(_without_joints(raw), source)
            schedules = [top.child("schedule")] if isinstance(raw.get("schedule"), Map) else top.children("schedule")
            project = top.get("project", {})
            attachments = tuple(map(self._attachment, top.children("attachments")))
            if "review_file" in top:
                review_file = self._files.refer(source, top["review_file"], top.at("review_file"))
        except InputError as error:
            problems.extend(error.problems)
        entries = raw.get("joints")
        joints = self._read_joints(entries, source, job, problems) if isinstance(entries, Items) else []
        for schedule in schedules:
            joints += self._scheduled(schedule, joints, job, problems)
        for reading in job.readings if joints else ():  # one record of each table, and not one for each joint
            min(joints, key=lambda joint: joint.id).inputs.record(reading)
        warn_of_leftovers(joints, project.get("name", ""))
        return Contents(project, attachments, joints, review_file)

    def _read_joints(self, entries: Items, source: Source, job: Job, problems: list[Problem]) -> list[Joint]:
        """The joints that can be read. The paths in them start from `source`."""
        joints: list[Joint] = []
        seen: dict[str, Place] = {}
        for entry, mark in zip(entries, entries.marks, strict=True):
            unread = Fields(entry, entry, source, mark)
            if len(problems) >= limits.PROBLEMS_PER_FILE:
                problems.append(Problem(unread.at()._replace(column=1), fault("specification.too-many-errors")))
                break
            if isinstance(entry, Map) and isinstance(name := entry.get("id"), str):
                if name in seen:
                    problems.append(_repeated_id(name, unread.at(), locate(seen[name], source.name)))
                seen[name] = mark
            try:
                joints.append(self._joint(job, unread))
            except InputError as error:  # a fault of what joints share is met by each of them
                problems.extend(each for each in error.problems if each not in problems)
        return joints

    def _scheduled(self, schedule: Fields, earlier: list[Joint], job: Job, problems: list[Problem]) -> list[Joint]:
        from cvcheck.specifications.schedule import Classes, read_schedule

        classes = Classes(self._vocabulary, cache(self._class_name), partial(self._joint, job), job.defines)
        try:
            joints = read_schedule(schedule, self._files, classes, problems)
        except InputError as error:
            problems.extend(error.problems)
            return []
        seen = {joint.id: joint.location for joint in earlier}
        problems.extend(_repeated_id(each.id, each.location, seen[each.id]) for each in joints if each.id in seen)
        return joints

    @cached_property
    def _top_schema(self) -> Schema:
        return Schema(top_schema(self._registry.classes.values()), is_inlined=True)

    @cached_property
    def _vocabulary(self) -> "JointKeys":
        from cvcheck.specifications.keys import JointKeys

        return JointKeys(self._registry.classes, self._keys)

    def _keys(self, material: MaterialClass) -> "ClassKeys":
        from cvcheck.specifications.keys import ClassKeys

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
        if titled:
            return titled[0] if len(titled) == 1 else None
        return name if (name := Vocabulary.choice(typed, classes)) in classes else None

    def _attachment(self, entry: Fields) -> Attachment:
        source = self._files.refer(entry.source, entry["file"], entry.at("file"))
        self._files.read(source, "attachment", limits.PACKAGE_MEMBER_BYTES)
        return Attachment(self._files.used[source.path], entry["title"])

    def _material(self, unread: Fields) -> MaterialClass:
        classes = self._registry.classes
        if not isinstance(unread.raw, Map):
            raise unread.error(None, fault("joint.not-a-mapping"))
        if "material_class" not in unread:
            near = [key for key in unread.raw if fold(key).startswith("mater")]
            choices = ", ".join(classes)
            problem = Problem(unread.at(near[0] if near else None), fault("joint.no-class", choices=choices))
            raise InputError(MissingKey(problem, ("material_class",), say("Use one of: {words}.", words=choices)))
        name = unread.typed("material_class")
        found = self._class_name(name)
        if found is None:
            remedy = sentences(suggest(name, classes), say("If a plugin brings the class, install the plugin."))
            raise unread.error("material_class", fault("joint.unknown-class", name=quote(name)), remedy)
        return classes[found]

    def _joint(self, job: Job, unread: Fields) -> Joint:
        material, location = self._material(unread), unread.at()
        program = self.rule_set.programs[material.name]
        with blame(self._registry.owner_of_class(material.name), _READING, location):
            schema, core_keys = self._schema(material)
            raw = job.with_lent_values(unread, material.holders, program) if program.fields else unread.raw
            fields = schema.read(raw, unread.source, location)
            for_class = for_reader(fields, core_keys)
            held = job.holders_of(for_class, material.holders, program)
            inputs = Inputs(fields["id"], _with_files(for_class, held))
            material.read(inputs.fields, inputs, self._files)
            _take_fields(fields, held, inputs, program)
            _check_inputs(inputs, program)
            _expect_every_load(inputs, program)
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
            return _with_signatures(joint, fields, program, self.rule_set)
        return joint


def _without_joints(raw: Map) -> Map:
    """Joints are validated one by one, each by the schema of its class. A stand-in shows that there are some."""
    if not isinstance(raw.get("joints"), Items) or not raw["joints"]:
        return raw
    top = Map({**raw, "joints": Items.of(["a joint"])})
    top.marks = raw.marks
    return top


def _repeated_id(name: str, here: Location, earlier: Location) -> Problem:
    if (here.file, here.sheet) == (earlier.file, earlier.sheet):
        return Problem(here, fault("joint.repeated-id", id=quote(name), line=earlier.line))
    return Problem(here, fault("joint.repeated-id/place", id=quote(name), place=str(earlier)))


def _refuse_other_formats(top: Fields) -> None:
    """Stop before the keys of another kind of file, or of a newer format, are each reported as unknown."""
    if "cvcheck" not in top:
        if "cvcheck_rules" in top:
            raise top.error("cvcheck_rules", fault("specification.is-rule-file"))
        if "cvcheck_system" in top:
            raise top.error("cvcheck_system", fault("specification.is-bonding-system"))
        if "cvcheck_curve" in top:
            raise top.error("cvcheck_curve", fault("specification.is-curve"))
    try:
        newer = "cvcheck" in top and read_number(top.typed("cvcheck")) > _FORMAT
    except UnreadableError:
        return
    if newer:
        raise top.error("cvcheck", fault("format.newer", found=top.typed("cvcheck"), known=_FORMAT))


def _check_inputs(inputs: Inputs, program: Program) -> None:
    # An undeclared input could silently stand in for a derived quantity.
    for kind, parts in (("", [inputs]), *inputs.parts.items()):
        declared, names = program.inputs.get(kind, frozenset()), set()
        for part in parts:
            for usual, value in part.offered.items():
                if _is_wanted(name := program.renamed.get(usual, usual), program, kind):
                    part.values[name] = value
            if not declared.issuperset(part.values):
                stray = sorted(part.values.keys() - declared)[0]
                cause = fault("joint.undeclared-input", name=quote(stray), material_class=program.material_class)
                raise part.fields.error(None, cause)
            if part.name in names:
                raise part.fields.error(None, fault("joint.repeated-part", kind=kind, name=quote(part.name)))
            names.add(part.name)


def _expect_every_load(inputs: Inputs, program: Program) -> None:
    """A class that has rules for each load must not leave one out of its parts."""
    loads = inputs.fields.get("loads")
    if isinstance(loads, list) and len(inputs.parts.get("load", ())) < len(loads) and program.judges_loads:
        for load in inputs.fields.children("loads"):
            if not _parts_made_from(load, inputs):
                raise load.error(None, fault("joint.load-not-taken"))


def _parts_made_from(load: Fields, inputs: Inputs) -> list[Inputs]:
    parts = inputs.parts.get("load", [])
    name = load.get("name") if isinstance(load.data, dict) else None
    return [part for part in parts if part.fields.data is load.data] or [part for part in parts if part.name == name]


# Reading a company's fields from a joint, from its loads, and from the files that it names.


def _with_files(joint: Fields, held: Sequence[Held]) -> Fields:
    """The joint, from which its class can get the holders with `held_file`."""
    if not held:
        return joint
    extended = JointWithFiles(joint.data, joint.raw, joint.source)
    for slot in Fields.__slots__:
        setattr(extended, slot, getattr(joint, slot))
    extended.held = {each.holder.key: each.for_class for each in held if each.holder.is_file}
    extended.named = {each.holder.key: each.for_class for each in held if not each.holder.is_file}
    extended.rows = {each.holder.key: each.rows for each in held}
    return extended


def _take_fields(joint: Fields, held: Sequence[Held], inputs: Inputs, program: Program) -> None:
    """Add the company's fields to what the class has filled in."""
    if program.fields:
        inputs.take(joint, *program.fields_per(""))
        if names := list(program.fields_per("load")):
            _take_from_loads(joint, names, inputs)
            _refuse_loads_without_fields(inputs, program)
    for each in held:
        offered = {program.renamed.get(name, name): key for name, key in each.holder.inputs.items()}
        inputs.take(each.whole, **{name: key for name, key in offered.items() if _is_wanted(name, program)})
        inputs.take(each.whole, *program.fields_per(each.holder.key))
        for doubt in each.doubts:
            inputs.warn(doubt)


def _is_wanted(name: str, program: Program, kind: str = "") -> bool:
    """A rule set that stands alone may lack the name, or mean something of its own by it."""
    is_declared = name in program.inputs.get(kind, ()) and name not in program.fields
    return is_declared and program.quantities[name].formula is None


def _take_from_loads(joint: Fields, names: Sequence[str], inputs: Inputs) -> None:
    for load, as_read in zip(joint.children("loads"), inputs.fields.children("loads"), strict=True):
        made_from_it = _parts_made_from(as_read, inputs)
        if not made_from_it:  # a rule for each load would pass it by
            raise load.error(None, fault("joint.load-not-a-part"))
        for part in made_from_it:
            part.take(load, *names)


def _refuse_loads_without_fields(inputs: Inputs, program: Program) -> None:
    """A load that the class made has no place for a field, so it cannot meet a demand for one."""
    required = [name for name, field in program.fields_per("load").items() if field.required]
    made = [load for load in inputs.parts.get("load", ()) if load.title]
    if required and made:
        raise made[0].fields.error(None, fault("joint.load-without-field", name=quote(required[0]), load=made[0].title))


# What people have signed for a joint: its waivers and its review answers.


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
        try:
            up_to = read_ceiling(entry)
        except InputError as error:
            problems.extend(error.problems)
            continue
        waivers.append(
            Waiver(
                rule=entry["rule"],
                reason=entry["reason"],
                approved_by=entry["approved_by"],
                expires=entry["expires"],
                load=entry.get("load"),
                location=entry.at(),
                up_to=up_to,
            )
        )
    answers: dict[str, Answer] = {}
    for entry in fields.children("review"):
        expect(entry, "item", list(program.checklist))
        if (item := entry["item"]) in answers:
            problems.append(Problem(entry.at("item"), fault("review.answered-twice", item=quote(item))))
        answers[item] = Answer(item, entry["result"], entry["by"], entry["date"], entry.get("comment", ""), entry.at())
    if problems:
        raise InputError(*problems)
    return joint._replace(waivers=tuple(waivers), answers=tuple(answers.values()))


def _no_such(key: str, name: str) -> Text:
    if key == "rule":
        return fault("waiver.unknown-rule", name=quote(name))
    if key == "load":
        return fault("waiver.unknown-load", name=quote(name))
    return fault("review.unknown-item", name=quote(name))
