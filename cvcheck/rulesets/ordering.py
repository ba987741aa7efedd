"""The order in which quantities are evaluated."""

import heapq
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from cvcheck.base.language import coded, join, say
from cvcheck.model.rules import Definition

Named = TypeVar("Named", bound=Definition)


def in_order(declared: Mapping[str, Named], needs: Sequence[Sequence[str]]) -> list[Named]:
    """The definitions, each after all the names that it `needs`, and otherwise as they were written."""
    definitions = list(declared.values())
    rank = {name: index for index, name in enumerate(declared)}
    sorter = TopologicalSorter({index: [rank[name] for name in needed] for index, needed in enumerate(needs)})
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = [definitions[index] for index in reversed(error.args[1])]
        latest = max(cycle, key=lambda each: (len(each.layers), rank[each.name]))
        chain = join(say(" needs "), [each.name for each in cycle[:20]])
        fault = coded("rules.quantity-cycle", "There is a cycle of quantities: {chain}.", chain=chain)
        raise latest.error("formula", fault, say("Define one of them without the others.")) from None
    ready: list[int] = []
    ordered = []
    while sorter.is_active():
        for index in sorter.get_ready():
            heapq.heappush(ready, index)
        earliest = heapq.heappop(ready)
        sorter.done(earliest)
        ordered.append(definitions[earliest])
    return ordered
