"""A tree that is put together one dotted key at a time."""

from typing import Any

from cvcheck.parsing.fields import Items, Map, Place
from cvcheck.specifications.schedules.vocabulary import Steps


class Branch:
    """A mapping or, where its keys are positions, a list. It is in the place of its first value."""

    __slots__ = ("places", "values")

    def __init__(self) -> None:
        self.values: dict[str | int, Any] = {}
        self.places: dict[str | int, Place] = {}

    def add(self, steps: Steps, value: Any, place: Place) -> bool:
        """False, and nothing is added, if there is a value here already or one that this would be part of."""
        branch = self
        for step in steps[:-1]:
            if step not in branch.values:
                if not branch._takes(step):
                    return False
                branch.values[step], branch.places[step] = Branch(), place
            branch = branch.values[step]
            if type(branch) is not Branch:
                return False
        last = steps[-1]
        if last in branch.values or not branch._takes(last):
            return False
        branch.values[last], branch.places[last] = value, place
        return True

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
            items.add(self.values[position].as_tree(), self.places[position])
        return items
