"""From dotted keys, each with one value, to a tree. A number among the parts is a position in a list, from 1."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem, quote
from cvcheck.parsing.fields import Items, Map


class Entry(NamedTuple):
    """`is_list` makes a list even of one value; `may_repeat` makes one if the key comes again."""

    parts: tuple[str, ...]
    values: tuple[str, ...]
    key_place: Location
    value_place: Location
    is_list: bool = False
    may_repeat: bool = False


def tree_of(entries: Iterable[Entry], problems: list[Problem]) -> Map:
    """An entry that clashes with an earlier one is added to `problems`."""
    tree = Map.of({})
    for entry in entries:
        try:
            _add(tree, entry)
        except InputError as error:
            problems.extend(error.problems)
    for key in tree:
        tree[key] = _with_lists(tree[key], key)
    return tree


def _add(tree: Map, entry: Entry) -> None:
    if len(entry.parts) > limits.YAML_DEPTH:
        fault = coded("yaml.too-deep", "Nesting is deeper than the limit of {limit} levels.", limit=limits.YAML_DEPTH)
        raise InputError.at(entry.key_place, fault, say("Flatten it."))
    *holders, last = entry.parts
    for part in holders:
        if part not in tree:
            tree.put(part, Map.of({}), entry.key_place)
        if not isinstance(tree[part], Map):
            raise _clash(entry, tree.marks[part])
        tree = tree[part]
    if last not in tree:
        value = Items.of(entry.values, entry.value_place) if entry.is_list else entry.values[0]
        tree.put(last, value, entry.value_place)
    elif entry.may_repeat and not isinstance(tree[last], Map):
        if not isinstance(tree[last], Items):
            tree[last] = Items.of([tree[last]], tree.marks[last])
        for text in entry.values:
            tree[last].add(text, entry.value_place)
    else:
        raise _clash(entry, tree.marks[last])


def _clash(entry: Entry, earlier: object) -> InputError:
    fault = coded(
        "workbook.repeated-key", "{key} is also given at {place}.", key=quote(".".join(entry.parts)), place=str(earlier)
    )
    remedy = say("Give each key once. Number the items of a list from 1, as in 'attachments.1.file'.")
    return InputError.at(entry.key_place, fault, remedy)


def _with_lists(node: Any, name: str) -> Any:
    """Each mapping whose keys are all numbers becomes a list in their order. Those under `where` are headings."""
    if not isinstance(node, Map):
        return node
    for key in node:
        node[key] = _with_lists(node[key], key)
    if name == "where" or not all(key.isdecimal() and len(key) < 6 for key in node):
        return node
    items = Items.of([])
    for key in sorted(node, key=int):
        items.add(node[key], node.marks[key])
    return items
