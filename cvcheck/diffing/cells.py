"""What a joint's cells say, since a pull request cannot show the difference between two workbooks."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from cvcheck.base.problems import Location
from cvcheck.model.joints import Inputs
from cvcheck.parsing.fields import Fields

_SHOWN_ELSEWHERE = ("id", "material_class")


class Stated(NamedTuple):
    """`value` is as it was read, and so the same for 1 kN and 1000 N."""

    value: object
    typed: str
    place: Location


def cell_of(inputs: Inputs, name: str) -> Location | None:
    """The cell that an input comes from, if it comes from a workbook."""
    if name not in inputs.origins:
        return None
    fields, key = inputs.origins[name]
    place = fields.at(key) if key in fields.raw.marks else fields.at()
    return place if place.sheet else None


def stated_by(inputs: Inputs) -> dict[str, Stated]:
    """Each value of a joint, by its dotted key. A load goes by its name, so that its row may move."""
    return dict(_leaves(inputs.fields.without(_SHOWN_ELSEWHERE), ""))


def _leaves(fields: Fields, prefix: str) -> Iterator[tuple[str, Stated]]:
    for key, label in _labels(fields).items():
        if isinstance(fields[key], dict | list):
            yield from _leaves(fields.child(key), f"{prefix}{label}.")
        else:
            yield prefix + label, Stated(fields[key], fields.typed(key), fields.at(key))


def _labels(fields: Fields) -> dict[str | int, str]:
    if isinstance(fields.data, dict):
        return {key: key for key in fields.data}
    names = [item.get("name") if isinstance(item, dict) else None for item in fields.data]
    times = Counter(map(str, names))
    return {index: str(name if name and times[str(name)] == 1 else index + 1) for index, name in enumerate(names)}
