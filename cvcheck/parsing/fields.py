"""A tree of text in which each key and item knows its place, and the fields that a schema reads from one.

The tree is the same whatever kind of file it came from, and one tree may have leaves from several files.
"""

from collections.abc import Container, Iterable, Mapping
from typing import Any, Protocol

from cvcheck.base.files import Source
from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location, Problem


class Position(Protocol):
    """A line and column of the tree's own file, both counted from 0. A parser's own marks will do."""

    @property
    def line(self) -> int: ...

    @property
    def column(self) -> int: ...


Place = Position | Location | None
"""A position in the tree's own file, a location in any file or sheet, or None for the file as a whole."""


class Map(dict[str, "Tree"]):
    """A mapping. `marks` has the place of each key."""

    __slots__ = ("marks",)
    marks: dict[str, Place]

    @classmethod
    def of(cls, values: Mapping[str, "Tree"], place: Place = None) -> "Map":
        """A mapping whose keys are all in one place."""
        mapping = cls(values)
        mapping.marks = dict.fromkeys(values, place)
        return mapping

    def put(self, key: str, value: "Tree", place: Place) -> None:
        self[key], self.marks[key] = value, place


class Items(list["Tree"]):
    """A list. `marks` has the place of each item."""

    __slots__ = ("marks",)
    marks: list[Place]

    @classmethod
    def of(cls, values: Iterable["Tree"], place: Place = None) -> "Items":
        """A list whose items are all in one place."""
        items = cls(values)
        items.marks = [place] * len(items)
        return items

    def add(self, value: "Tree", place: Place) -> None:
        self.append(value)
        self.marks.append(place)


Tree = str | Map | Items | None
"""A leaf is text as it was typed, or None if it is empty."""
Steps = tuple[str | int, ...]
"""The keys and indexes that lead down a tree."""


def locate(place: Place, file: str, width: int = 1) -> Location:
    """The location of a place in a tree whose own file is `file`."""
    if place is None:
        return Location(file)
    if isinstance(place, Location):
        return place
    return Location(file, place.line + 1, place.column + 1, width)


class MissingKey(Problem):
    """A key that is not there. `steps` lead to it from the top of its tree, and `about_key` describes it."""

    __slots__ = ("about_key", "steps")

    def __init__(self, problem: Problem, steps: Steps, about_key: Text = "") -> None:
        super().__init__(problem.location, problem.what, problem.advice)
        self.steps, self.about_key = steps, about_key


class Fields:
    """Values in N, mm and MPa, already validated by the schema. A list works too, with indexes for keys."""

    __slots__ = ("_location", "_mark", "data", "raw", "source")

    def __init__(self, data: Any, raw: Any, source: Source, mark: Place = None) -> None:
        self.data = data
        self.raw = raw
        self.source = source
        self._mark = mark
        self._location: Location | None = None

    def __getitem__(self, key: str | int) -> Any:
        return self.data[key]

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def get(self, key: str, default: Any = None) -> Any:
        return self.data.get(key, default)

    def child(self, key: str | int) -> "Fields":
        """The mapping or list under `key`."""
        return Fields(self.data[key], self.raw[key], self.source, self.raw.marks[key])

    def children(self, key: str) -> list["Fields"]:
        """Each mapping in the list under `key`; none if the key is absent."""
        if key not in self.data:
            return []
        raw, source = self.raw[key], self.source
        return [Fields(data, raw[index], source, raw.marks[index]) for index, data in enumerate(self.data[key])]

    def without(self, keys: Container[str]) -> "Fields":
        """A copy of this mapping that lacks some keys."""
        raw = Map({key: value for key, value in self.raw.items() if key not in keys})
        raw.marks = self.raw.marks
        data = {key: value for key, value in self.data.items() if key not in keys}
        return Fields(data, raw, self.source, self._mark)

    def typed(self, key: str | int) -> str:
        """The value as it was typed, or '' if it is not a single value."""
        text = self.raw[key]
        return text if isinstance(text, str) else ""

    def at(self, key: str | int | None = None) -> Location:
        """Where `key` is or, without one, where this mapping is."""
        if key is not None:
            return locate(self.raw.marks[key], self.source.name, len(key) if isinstance(key, str) else 1)
        if self._location is None:  # every rule on a load asks for it
            self._location = locate(self._mark, self.source.name)
        return self._location

    def error(self, key: str | int | None, fault: Text, remedy: Text = "") -> InputError:
        """An input error at `key`, ready to raise."""
        return InputError.at(self.at(key), fault, remedy)


def descend(fields: Fields, steps: Iterable[str | int]) -> Fields:
    for key in steps:
        fields = fields.child(key)
    return fields
