"""What rule files say, after `extends` and overrides, and before any formula is looked at."""

from typing import Any, NamedTuple

from cvcheck.base.language import Text
from cvcheck.base.problems import InputError, Location
from cvcheck.parsing.fields import Fields


class Definition(NamedTuple):
    """One entry of a rule file. `layers` has the entry as first written, then each override of it."""

    name: str
    classes: tuple[str, ...]
    data: dict[str, Any]
    layers: tuple[Fields, ...]

    @property
    def is_input(self) -> bool:
        """For a quantity: whether a joint supplies it."""
        return bool(self.data.get("input") or "formula" not in self.data)

    def layer_of(self, key: str) -> Fields:
        """The entry or override whose value of `key` is in force."""
        return next((layer for layer in reversed(self.layers) if key in layer), self.layers[0])

    def at(self, key: str) -> Location:
        layer = self.layer_of(key)
        return layer.at(key if key in layer.raw.marks else None) if hasattr(layer.raw, "marks") else layer.at()

    def error(self, key: str, fault: Text, remedy: Text) -> InputError:
        return InputError.at(self.at(key), fault, remedy)

    def overridden(self, changes: dict[str, Any], layer: Fields) -> "Definition":
        return self._replace(data={**self.data, **changes}, layers=(*self.layers, layer))


class Definitions(NamedTuple):
    """Each section of the rule files, merged. `quantities` has the company's own fields too."""

    parameters: dict[str, Definition]
    quantities: list[Definition]
    rules: dict[str, Definition]
    checklist: dict[str, Definition]
    notes: list[Definition]
    basis: list[Definition]
    references: list[Definition]

    @classmethod
    def empty(cls) -> "Definitions":
        return cls({}, [], {}, {}, [], [], [])

    def copy(self) -> "Definitions":
        return Definitions._make(section.copy() for section in self)
