"""A mapping from a specification or other file: its values, how each was typed, and where each is."""

from collections.abc import Container
from typing import Any

from cvcheck.base.files import Source
from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location, Problem
from cvcheck.parsing.tree import Map, Place, locate


class MissingKey(Problem):
    """A key that is not there. `steps` lead to it from the top of its tree, and `about_key` describes it."""

    __slots__ = ("about_key", "steps")

    def __init__(self, problem: Problem, steps: tuple[str | int, ...], about_key: Text = "") -> None:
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

    def error(self, key: str | int | None, fault: Text, remedy: Text) -> InputError:
        """An input error at `key`, ready to raise."""
        return InputError.at(self.at(key), fault, remedy)
