"""Gathering what is found about a run as a whole, and belongs to no joint."""

from collections.abc import Collection

from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem
from cvcheck.model.rule_sets import RuleSet


class RunFindings:
    """Each finding once, in the order found. A warning that fails is in both `warnings` and `failures`."""

    def __init__(self) -> None:
        self._warnings: list[Problem] = []
        self._failures: list[Problem] = []

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(dict.fromkeys(self._warnings))

    @property
    def failures(self) -> tuple[Problem, ...]:
        return tuple(dict.fromkeys(self._failures))

    def warn(self, warning: Problem, *, fails: bool) -> None:
        self._warnings.append(warning)
        if fails:
            self._failures.append(warning)

    def refuse_looser(self, rule_set: RuleSet, classes: Collection[str]) -> None:
        """Fail on each place where the rules of these classes are looser than the built-in and enforced ones."""
        for each in rule_set.looser_than_enforced:
            if any(name in classes for name in each.classes):
                fault = coded(
                    "rules.looser", "The rules in force are looser than allowed: {change}.", change=each.change
                )
                remedy = say("Undo the change or, if it is approved, make it in a file that is given with --rules.")
                self._failures.append(Problem(each.location, fault, remedy))
