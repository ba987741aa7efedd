"""Dotted keys: the paths and titles by which a table can name the keys of a schema, and the tree that they make.

A key's `title` is put after those of the keys that hold it. `x-input` names the rule files' input that the key
becomes, whose title the report prints; a key without it has its holder's, then '_' and its own name.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import LANGUAGES, Text, localise, say
from cvcheck.base.problems import InputError, Location, Problem, fault, quote
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import Program
from cvcheck.parsing.fields import Items, Map, Place
from cvcheck.parsing.keywords import description_of, required_by, title_of, types_of
from cvcheck.parsing.numbers import fold
from cvcheck.parsing.units import HELD_UNITS

LOAD = "load"
_NEEDS_LOADS = {"required": ["loads"]}
"""The first part of the path of each key of a load."""
ANY_NUMBER = "N"
"""In a path, the position from 1 in a list of any length, as in `waivers.N.rule`."""
ANY_NAME = "*"
"""In a path, a name of the user's choice, as in `strength.tests.where.*`."""
LITERAL_DOT = "\0"
"""Stands for a dot that is part of a name, as in a column called 'No.' under `where`."""

Steps = tuple[str | int, ...]
"""The way to a value within a joint or a load. A number is a position in a list, from 1."""

_FILE_KEYS = frozenset({"file", "curve", "curves", "bonding_system"})
_USUAL_UNITS = {**HELD_UNITS, "area": "mm2", "acceleration": "g", "duration": "years", "moment": "N·m", "coupon": "MPa"}
_COMMON_TITLES: dict[str, Text] = {
    "id": say("Joint ID"),
    "title": say("Joint title"),
    "material_class": say("Material class"),
    "drawing": say("Drawing"),
    "location": say("Location"),
    "load.origin": say("Origin of the load"),
    "project.name": say("Project"),
    "project.hull_number": say("Hull number"),
    "project.client": say("Client"),
    "project.company": say("Design office"),
    "project.document": say("Document"),
    "project.revision": say("Revision"),
    "attachments.1.file": say("Attachment: file"),
    "attachments.1.title": say("Attachment: title"),
    "review_file": say("Answered checklist"),
}


class Key(NamedTuple):
    """A key whose value fits in a cell. A list of fixed length has keys by position: `lap.adherends.2.modulus`."""

    path: str
    title: Text
    """'' if it has none. `localise` gives the English or the Japanese."""
    other_titles: tuple[Text, ...]
    kind: str
    """The schema's `x-read`, such as 'force' or 'flag'; '' for text and choices."""
    unit: str
    """The unit to offer in a heading, or ''. It is never one to assume."""
    choices: tuple[str, ...]
    is_list: bool
    """Whether the value is a list of such values, as `load.with` is."""
    description: Text
    required: bool
    """Whether every joint (for a load's key, every load) must have it, whatever its other keys."""
    input_name: str = ""
    """What formulas call its value, if they have a name for it."""
    words: tuple[str, ...] = ()
    """What may stand in place of its number."""

    @property
    def parts(self) -> list[str]:
        return self.path.split(".")

    @property
    def is_of_load(self) -> bool:
        return self.path.startswith(f"{LOAD}.")

    @property
    def is_pattern(self) -> bool:
        return ANY_NUMBER in self.parts or ANY_NAME in self.parts


class _Context(NamedTuple):
    """Where a key is, and what it takes from the keys that hold it."""

    parts: tuple[str, ...] = ()
    title: Text = ""
    input_name: str = ""
    input_suffix: str = ""
    required: bool = True


def keys_of(schema: Mapping[str, Any], program: Program | None = None) -> list[Key]:
    """The keys of an inlined schema: a joint's from `joint_schema` with its `Program`, or that of any other file."""
    return list(_inner_keys(schema, _Context(), program))


def keys_of_inputs(material: MaterialClass, schema: Mapping[str, Any], program: Program) -> dict[str, list[str]]:
    """The keys that each input can come from. One that the class works out, as from coupons, has none."""
    found: dict[str, list[str]] = {}
    for key in keys_of(schema, program):
        name = key.input_name if key.path in program.fields else program.renamed.get(key.input_name, key.input_name)
        if name in program.inputs.get(LOAD if key.is_of_load else "", ()):
            found.setdefault(name, []).append(key.path)
    for holder in material.holders:
        for name, key_there in {**holder.inputs, **{name: name for name in program.fields_per(holder.key)}}.items():
            found.setdefault(name, []).append(f"{holder.key}: {key_there}")
    return found


def _inner_keys(schema: Mapping[str, Any], holder: _Context, program: Program | None) -> Iterator[Key]:
    required = required_by(schema)
    for name, inner in _properties(schema).items():
        if name == "loads" and not holder.parts and _properties(_mapping(inner.get("items"))):
            yield from _inner_keys(inner["items"], _Context((LOAD,)), program)
            continue
        is_outermost = holder.parts in ((), (LOAD,))
        usual_input = name if is_outermost else holder.input_name and f"{holder.input_name}_{name}"
        place = _Context(
            parts=(*holder.parts, name),
            title=_after(holder.title, title_of(inner)),
            input_name=inner.get("x-input", usual_input),
            input_suffix=holder.input_suffix,
            required=holder.required and name in required,
        )
        yield from _keys_at(inner, place, program)
    if other := _mapping(schema.get("additionalProperties")):
        yield from _keys_at(other, _Context((*holder.parts, ANY_NAME), required=False), program)


def _keys_at(schema: Mapping[str, Any], place: _Context, program: Program | None) -> Iterator[Key]:
    item = _mapping(schema.get("items"))
    if _holds_a_value(schema):
        yield _key(schema, schema, place, program)
    elif "items" in schema and _holds_a_value(item):
        yield _key(schema, item, place, program)._replace(is_list=True)
    is_file_or_contents = schema.get("type") == ["string", "object"]  # its title is the file's alone
    yield from _inner_keys(schema, place._replace(title="") if is_file_or_contents else place, program)
    if "maxItems" in schema and schema["maxItems"] == schema.get("minItems"):
        for number in range(1, schema["maxItems"] + 1):
            title = place.title and say("{title} {number}", title=place.title, number=number)
            holder_input = place.input_name.removesuffix(f"_{place.parts[-1]}")
            numbered = _Context((*place.parts, str(number)), title, holder_input, f"_{number}", place.required)
            yield from _inner_keys(item, numbered, program)
    else:
        yield from _inner_keys(item, _Context((*place.parts, ANY_NUMBER), required=False), program)


def _key(schema: Mapping[str, Any], value: Mapping[str, Any], place: _Context, program: Program | None) -> Key:
    path, kind = ".".join(place.parts), value.get("x-read", "")
    printed = _printed_title(place, program)
    is_field = program is not None and place.parts[-1] in program.fields and place.input_name == place.parts[-1]
    titles = [
        place.title if "title" in schema else "",
        "" if is_field and printed else _COMMON_TITLES.get(path, ""),
        printed,
    ]
    title, *others = [each for each in titles if each] or [""]
    key = Key(
        path=path,
        title=title,
        other_titles=tuple(others),
        kind=kind,
        unit=schema.get("x-unit", _USUAL_UNITS.get(kind, "")),
        choices=tuple(str(choice) for choice in value.get("enum", ())),
        is_list=False,
        description=printed if is_field and printed else description_of(schema),
        required=place.required,
        input_name=place.input_name + place.input_suffix or "_".join(place.parts),
        words=tuple(value.get("x-words", ())),
    )
    return key._replace(title="", other_titles=()) if key.is_pattern else key


def _printed_title(place: _Context, program: Program | None) -> Text:
    """The title of the input that the key becomes, or of the company's field that it is."""
    if program is None:
        return ""
    name, per = place.input_name + place.input_suffix, LOAD if place.parts[0] == LOAD else ""
    if name in program.fields and place.parts[-1] == name and program.fields[name].per == per:
        return program.fields[name].title
    quantity = program.quantities.get(name)
    if quantity is None or not quantity.is_input or quantity.per != per or name in program.fields:
        return ""
    return quantity.title


def _after(holder: Text, title: Text) -> Text:
    return say("{group}: {title}", group=holder, title=title) if holder and title else holder or title


def _mapping(schema: object) -> Mapping[str, Any]:
    """A schema may be `true` or `false`, which declares nothing."""
    return schema if isinstance(schema, Mapping) else {}


def _properties(schema: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    found = {name: _mapping(inner) for name, inner in schema.get("properties", {}).items() if inner is not False}
    alternatives = [part for keyword in ("allOf", "anyOf", "oneOf") for part in schema.get(keyword, [])]
    for part in (*alternatives, schema.get("then"), schema.get("else")):
        if isinstance(part, Mapping):
            for name, inner in _properties(part).items():
                found.setdefault(name, inner)
    return found


def _holds_a_value(schema: Mapping[str, Any]) -> bool:
    if "type" not in schema:
        return "items" not in schema and not _properties(schema)
    return any(each not in ("object", "array") for each in types_of(schema))


class KeyIndex:
    """Finds a key by its path or title, in any letter case or width. Titles are read only if a name is no path."""

    def __init__(self, keys: Iterable[Key], own: Container[str] = ()) -> None:
        """`own` has the paths of a company's fields, to which a built-in key of the same title gives way."""
        self.keys, self._own = list(keys), own
        self._by_path = {key.path: key for key in self.keys if not key.is_pattern}
        self._by_folded_path = _grouped((fold(key.path), key) for key in self._by_path.values())

    def find(self, name: str) -> Key | None:
        """The key that `name`, which has no unit, stands for. None if there is none, or more than one.

        `waivers.2.rule` gives the key `waivers.N.rule`, with the path as it was asked for.
        """
        meanings = self.meanings(name)
        return meanings[0] if len(meanings) == 1 else None

    def meanings(self, name: str) -> list[Key]:
        """Every key that `name` could stand for."""
        if name in self._by_path:
            return [self._by_path[name]]
        folded = fold(name)
        if by_path := self._by_folded_path.get(folded) or self._by_pattern(name):
            return by_path
        titled = self._by_title.get(folded, [])
        return [key for key in titled if key.path in self._own] or titled

    def name_of(self, key: Key, language: str) -> str:
        """What to call the key in a heading: its title, if that leads back to it, or else its path."""
        title = localise(key.title, language)
        found = self.find(title) if title else None
        return title if found is not None and found.path == key.path else key.path

    @cached_property
    def _by_title(self) -> dict[str, list[Key]]:
        numbered = [key for path in _COMMON_TITLES for key in self._by_pattern(path) if key.title]
        return _grouped(
            (fold(localise(title, language)), key)
            for key in (*self.keys, *numbered)
            for title in (key.title, *key.other_titles)
            for language in LANGUAGES
            if title
        )

    def _by_pattern(self, name: str) -> list[Key]:
        typed = [part.strip() for part in name.split(".")]
        if fold(name.rpartition("(")[0]) in self._by_folded_path:
            return []  # a key with its unit is no name of the user's choice
        patterns = [key for key in self.keys if key.is_pattern and len(key.parts) == len(typed)]
        for key in sorted(patterns, key=lambda each: each.parts.count(ANY_NAME)):
            parts = [_filled(wanted, part) for wanted, part in zip(key.parts, typed, strict=True)]
            if all(parts):
                path = ".".join(parts)
                return [key._replace(path=path, title=_COMMON_TITLES.get(path, ""))]
        return []


def _filled(wanted: str, typed: str) -> str:
    """One part of a path as the specification spells it, or '' if what was typed does not fit."""
    if wanted == ANY_NAME:
        return typed
    if wanted == ANY_NUMBER:
        return str(int(typed)) if typed.isdecimal() and len(typed) < 5 and int(typed) > 0 else ""
    return wanted if fold(wanted) == fold(typed) else ""


def _grouped(named: Iterable[tuple[str, Key]]) -> dict[str, list[Key]]:
    """The keys of each name. Keys of several classes that have the same path count as one."""
    groups: dict[str, dict[str, Key]] = {}
    for name, key in named:
        groups.setdefault(name, {}).setdefault(key.path, key)
    return {name: list(keys.values()) for name, keys in groups.items()}


# What a heading or a default can name: the keys of every material class in force.


class Target(NamedTuple):
    """Where a value goes in the joints of one class."""

    key: Key
    steps: Steps
    names_file: bool


class ClassKeys:
    """The keys of one material class or, with none, of the records of a job's table."""

    def __init__(self, material: MaterialClass | None, schema: Mapping[str, Any], program: Program | None) -> None:
        self.name = material.name if material else ""
        fields = program.fields.items() if program else ()
        own = {f"{LOAD}.{name}" if field.per == LOAD else name for name, field in fields}
        self.index = KeyIndex(keys_of(schema, program), own)
        self.has_loads = any(key.is_of_load for key in self.index.keys)
        self.moments = [key.path for key in self.index.keys if key.kind == "moment"]
        unless = [
            each.get("if", {}) for each in map(_mapping, schema.get("allOf", ())) if each.get("else") == _NEEDS_LOADS
        ]
        self.needs_loads = "loads" in schema.get("required", ()) or bool(unless)
        self.instead_of_loads = tuple(f"{name}." for each in unless for name in _mapping(each).get("required", ()))
        """How the paths begin of a block with which a joint needs no loads."""
        self._holders = {holder.key for holder in material.holders if holder.is_file} if material else set()
        self._free_names = {key.path.partition(f".{ANY_NAME}")[0] for key in self.index.keys if ANY_NAME in key.parts}

    def target(self, name: str) -> Target | None:
        key = self.index.find(name)
        if key is None:
            return None
        parts, steps = key.parts, list[str | int]()
        for position, part in enumerate(parts):
            is_inner = 0 < position < len(parts) - 1
            is_position = is_inner and part.isdecimal() and ".".join(parts[:position]) not in self._free_names
            steps.append(int(part) if is_position else part.replace(LITERAL_DOT, "."))
        names_file = (parts[-1] in _FILE_KEYS and "where" not in parts) or key.path in self._holders
        return Target(key, tuple(steps[1:] if key.is_of_load else steps), names_file)


class JointKeys:
    """The keys of every class. `failures` are the faults of those whose schema cannot be made."""

    id_path = "id"
    """The key by whose column the headings are found."""
    of_joints = True

    def __init__(self, classes: Mapping[str, MaterialClass], keys: Callable[[MaterialClass], ClassKeys]) -> None:
        self.classes: dict[str, ClassKeys] = {}
        self.failures: list[Problem] = []
        self._targets: dict[str, dict[str, Target]] = {}
        for name, material in classes.items():
            try:
                self.classes[name] = keys(material)
            except InputError as error:
                self.failures.extend(error.problems)

    @classmethod
    def of_records(cls, schema: Mapping[str, Any], id_path: str) -> "JointKeys":
        """For a table in which each row is one record, of no class."""
        keys = cls({}, lambda _: ClassKeys(None, schema, None))
        keys.classes[""], keys.id_path, keys.of_joints = ClassKeys(None, schema, None), id_path, False
        return keys

    def targets(self, name: str) -> dict[str, Target]:
        """What a path or title means in each class that has it."""
        if name not in self._targets:
            found = {each.name: each.target(name) for each in self.classes.values()}
            self._targets[name] = {material: target for material, target in found.items() if target}
        return self._targets[name]

    def meanings(self, name: str) -> list[str]:
        """The paths of the keys that a title could stand for."""
        return sorted({key.path for each in self.classes.values() for key in each.index.meanings(name)})

    def names(self) -> list[str]:
        """Every path, then every title, to suggest in place of a misspelt one."""
        keys = [key for each in self.classes.values() for key in each.index.keys if ANY_NAME not in key.parts]
        paths = [key.path.replace(".N.", ".1.") for key in keys]
        titles = [localise(key.title, language) for key in keys for language in LANGUAGES if key.title]
        return list(dict.fromkeys([*paths, *titles]))


# From dotted keys to the tree that a YAML file would give.


class Branch:
    """A mapping or, where its keys are positions, a list. It is put together one value at a time."""

    __slots__ = ("places", "values")

    def __init__(self) -> None:
        self.values: dict[str | int, Any] = {}
        self.places: dict[str | int, Place] = {}

    def add(self, steps: Steps, value: object, place: Place, holders_place: Place = None) -> bool:
        """False, and nothing is added, if there is a value here already or one that this would be part of.

        A new mapping or list is in the place of its first value, unless `holders_place` is given.
        """
        branch, depth = self.reach(steps)
        if steps[depth] in branch.values or not branch._takes(steps[depth]):
            return False
        for step in steps[depth:-1]:
            branch.values[step], branch.places[step] = Branch(), holders_place or place
            branch = branch.values[step]
        branch.values[steps[-1]], branch.places[steps[-1]] = value, place
        return True

    def reach(self, steps: Steps) -> tuple["Branch", int]:
        """The innermost branch on the way to a value, and how many of the steps lead to it."""
        branch, depth = self, 0
        while depth < len(steps) - 1 and type(inner := branch.values.get(steps[depth])) is Branch:
            branch, depth = inner, depth + 1
        return branch, depth

    def _takes(self, step: str | int) -> bool:
        """A branch has names or positions, never both."""
        return type(next(iter(self.values), step)) is type(step)

    def as_map(self) -> Map:
        tree = Map.of({})
        for key, value in self.values.items():
            tree.put(str(key), value.as_tree() if type(value) is Branch else value, self.places[key])
        return tree

    def as_tree(self) -> Map | Items:
        """Positions that are not filled leave no gap."""
        if type(next(iter(self.values))) is str:
            return self.as_map()
        items = Items.of([])
        for position in sorted(self.values):
            value = self.values[position]
            items.add(value.as_tree() if type(value) is Branch else value, self.places[position])
        return items


class KeyRow(NamedTuple):
    """A row of a sheet of keys and values.

    `is_list` makes a list even of one value; `may_repeat` makes one if the key comes again.
    """

    parts: tuple[str, ...]
    values: tuple[str, ...]
    key_place: Location
    value_place: Location
    is_list: bool = False
    may_repeat: bool = False


def tree_of(rows: Sequence[KeyRow], problems: list[Problem]) -> Map:
    """A row that clashes with an earlier one is added to `problems`.

    Numbers are positions in a list, unless they stand beside a name, or under `where`, whose keys are headings.
    """
    mappings = {
        row.parts[:depth]
        for row in rows
        for depth, part in enumerate(row.parts[: limits.YAML_DEPTH])
        if depth == 0 or row.parts[depth - 1] == "where" or not (part.isdecimal() and len(part) < 6)
    }
    tree = Branch()
    for row in rows:
        if len(row.parts) > limits.YAML_DEPTH:
            problems.append(Problem(row.key_place, fault("yaml.too-deep", limit=limits.YAML_DEPTH)))
            continue
        steps = tuple(part if row.parts[:depth] in mappings else int(part) for depth, part in enumerate(row.parts))
        value = Items.of(row.values, row.value_place) if row.is_list else row.values[0]
        if not tree.add(steps, value, row.value_place, row.key_place):
            _add_repeated(tree, steps, row, problems)
    return tree.as_map()


def _add_repeated(tree: Branch, steps: Steps, row: KeyRow, problems: list[Problem]) -> None:
    branch, depth = tree.reach(steps)
    step = steps[depth]
    earlier, place = branch.values[step], branch.places[step]
    if not row.may_repeat or depth < len(steps) - 1 or isinstance(earlier, Branch):
        cause = fault("workbook.repeated-key", key=quote(".".join(row.parts)), place=str(place))
        problems.append(Problem(row.key_place, cause))
        return
    items = branch.values[step] = earlier if isinstance(earlier, Items) else Items.of([earlier], place)
    for text in row.values:
        items.add(text, row.value_place)
