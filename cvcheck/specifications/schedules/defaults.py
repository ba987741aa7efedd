"""A schedule's `defaults`: the values of cells that are empty, or that have no column."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, quote
from cvcheck.parsing.fields import Fields, Items, Map, Place, locate
from cvcheck.parsing.keywords import READERS
from cvcheck.specifications.keys import LOAD
from cvcheck.specifications.schedules.cells import split_list
from cvcheck.specifications.schedules.naming import unknown_key
from cvcheck.specifications.schedules.vocabulary import LITERAL_DOT, Target, Vocabulary


class Default(NamedTuple):
    target: Target
    value: Any
    place: Place


class _Leaf(NamedTuple):
    """`holder` is the dotted path, with its last dot, of the keys that hold `name`."""

    holder: str
    name: str
    value: Any
    place: Place


class Defaults:
    """Raises `InputError` for a key that no class has. One that only some classes have is theirs alone."""

    def __init__(self, schedule: Fields, vocabulary: Vocabulary) -> None:
        self.of_class: dict[str, list[Default]] = {name: [] for name in vocabulary.classes}
        self.loads: Items | None = None
        """Whole loads, for the joints that have none of their own."""
        given: Map = schedule.raw.get("defaults") or Map.of({})
        own = Map.of({})
        for name, value in given.items():
            if name == "loads" and isinstance(value, Items):
                self.loads = value
            else:
                own.put(name, value, given.marks[name])
        problems = []
        for leaf in _leaves(own, ""):
            holder = f"{LOAD}.{leaf.holder.removeprefix('loads.')}" if leaf.holder.startswith("loads.") else leaf.holder
            targets = vocabulary.targets(holder + leaf.name)
            targets = targets or vocabulary.targets(holder + leaf.name.replace(".", LITERAL_DOT))
            if not targets:
                problems.append(unknown_key(holder + leaf.name, locate(leaf.place, schedule.source.name), vocabulary))
            for material, target in targets.items():
                value = leaf.value
                if target.key.is_list and isinstance(value, str):
                    value = Items.of(split_list(value, target.key.kind), leaf.place)
                if any(earlier.target.key.path == target.key.path for earlier in self.of_class[material]):
                    problems.append(_twice(target, locate(leaf.place, schedule.source.name)))
                self.of_class[material].append(Default(target, value, leaf.place))
        if problems:
            raise InputError(*dict.fromkeys(problems), *vocabulary.failures)

    def unused_permanent(self, joint: Map, joint_at: Location) -> Problem | None:
        """A joint's own loads replace the default ones. That is doubtful if it loses its only permanent load."""
        if not _has_permanent(self.loads) or "loads" not in joint or _has_permanent(joint["loads"]):
            return None
        fault = coded(
            "schedule.default-load-unused",
            "The joint has loads of its own, so the permanent load under 'defaults' is not added to them.",
        )
        remedy = say("Give the joint's permanent load a row of its own, and mark it under 'load.permanent'.")
        return Problem(joint_at, fault, remedy)

    def named(self, path: str) -> Default | None:
        return next((each for found in self.of_class.values() for each in found if each.target.key.path == path), None)


def _has_permanent(loads: Items | None) -> bool:
    for load in loads or ():
        flag = load.get("permanent") if isinstance(load, Map) else None
        with suppress(UnreadableError):  # the schema reports it, wherever the load is used
            if isinstance(flag, str) and READERS["flag"](flag):
                return True
    return False


def _twice(target: Target, location: Location) -> Problem:
    fault = coded("schedule.default-twice", "'defaults' gives {key} twice.", key=quote(target.key.path))
    return Problem(location, fault, say("Remove one of them."))


def _leaves(tree: Map | Items, holder: str) -> Iterator[_Leaf]:
    if isinstance(tree, Map):
        entries = [(name, value, tree.marks[name]) for name, value in tree.items()]
    else:
        entries = [(str(index + 1), value, tree.marks[index]) for index, value in enumerate(tree)]
    for name, value, place in entries:
        holds_keys = isinstance(value, Items) and any(isinstance(item, Map) for item in value)
        if isinstance(value, Map) or holds_keys:
            yield from _leaves(value, f"{holder}{name}.")
        else:
            yield _Leaf(holder, name, value, place)
