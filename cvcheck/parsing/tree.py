"""A tree of text in which each key and item knows its place, whatever kind of file it came from.

A leaf is text as it was typed, or None if it is empty. One tree may have leaves from several files.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from cvcheck.base.problems import Location


class Position(Protocol):
    """A line and column of the tree's own file, both counted from 0. A parser's own marks will do."""

    @property
    def line(self) -> int: ...

    @property
    def column(self) -> int: ...


Place = Position | Location | None
"""A position in the tree's own file, a location in any file or sheet, or None for the file as a whole."""


class Map(dict[str, Any]):
    """A mapping. `marks` has the place of each key."""

    __slots__ = ("marks",)
    marks: dict[str, Place]

    @classmethod
    def of(cls, values: Mapping[str, Any], place: Place = None) -> "Map":
        """A mapping whose keys are all in one place."""
        mapping = cls(values)
        mapping.marks = dict.fromkeys(values, place)
        return mapping

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key], self.marks[key] = value, place


class Items(list[Any]):
    """A list. `marks` has the place of each item."""

    __slots__ = ("marks",)
    marks: list[Place]

    @classmethod
    def of(cls, values: Iterable[Any], place: Place = None) -> "Items":
        """A list whose items are all in one place."""
        items = cls(values)
        items.marks = [place] * len(items)
        return items

    def add(self, value: Any, place: Place) -> None:
        self.append(value)
        self.marks.append(place)


def locate(place: Place, file: str, width: int = 1) -> Location:
    """The location of a place in a tree whose own file is `file`."""
    if place is None:
        return Location(file)
    if isinstance(place, Location):
        return place
    return Location(file, place.line + 1, place.column + 1, width)
