"""Several conditions in one series, whose mean would hide the worst of them."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from cvcheck.plugin import Fields, InputError, Problem, Text, coded, quote, say
from cvcheck.plugin.tables import is_number, normalise

from .groups import Split, split_by_labels, splits_at_gaps
from .series import Series, subject

_LEAST_DIFFERENCE = {"unaged": 0.20, "aged": 0.15, "temperature": 0.15}
"""How far the weakest group's mean must lie below the strongest's."""

_SERIAL_NUMBERS = (r"[-_ .#]*\d+[a-z]?$|[-_ ][a-z]$", r"^\d+[-_ .]*")


class Labels(NamedTuple):
    """One text for each coupon, which may tell its condition. `heading` is '' for the names of curve files."""

    heading: str
    texts: tuple[str, ...]
    ignored: bool = False


class _Grouping(NamedTuple):
    labels: Labels
    by: Literal["whole text", "stem"]

    def partition(self) -> list[int]:
        """The same for any two groupings that part the coupons alike."""
        numbers: dict[str, int] = {}
        return [numbers.setdefault(text, len(numbers)) for text in self.labels.texts]


def judge_pooling(series: Series, columns: Sequence[Labels], tests: Fields, kind: str) -> Series:
    """Refuse an aged or temperature series that pools conditions. An unaged one is returned with a warning."""
    problem = _find_pooling(series, columns, kind)
    if problem is None:
        return series
    if kind != "unaged":
        raise InputError(problem.at(tests.at()))
    return series._replace(warnings=(*series.warnings, problem))


def _find_pooling(series: Series, columns: Sequence[Labels], kind: str) -> Problem | None:
    strengths, least = [coupon.strength for coupon in series.coupons], _LEAST_DIFFERENCE[kind]
    groupings = list(_groupings(columns))
    tried = {grouping.labels.texts for grouping in groupings if 1 < len(set(grouping.labels.texts)) < len(strengths)}
    real: list[tuple[_Grouping, Split]] = []
    for grouping in groupings:
        split = split_by_labels(strengths, grouping.labels.texts, max(len(tried), 1))
        if split and split.is_real(least):
            real.append((grouping, split))
    accepted = [grouping.partition() for grouping, _ in real if grouping.labels.ignored]
    for grouping, split in sorted(real, key=lambda pair: (pair[0].by == "stem", pair[1].chance)):
        # An ignored column settles the ids that follow it, but no other column: a date may coincide with a condition.
        is_settled = grouping.labels.ignored or (grouping.by == "stem" and grouping.partition() in accepted)
        if not is_settled:
            return Problem(None, _fault(series, grouping, split), _remedy(series, grouping, kind))
    if accepted:
        return None
    unexplained = next((split for split in splits_at_gaps(strengths) if split.is_real(least)), None)
    return _unexplained(series, unexplained, kind) if unexplained else None


def _groupings(columns: Sequence[Labels]) -> Iterator[_Grouping]:
    """By each column's whole text, and by what is left of ids such as RTD-1 without their serial numbers."""
    for column in columns:
        texts = tuple(normalise(text[:200]).upper() for text in column.texts)
        yield _Grouping(column._replace(texts=texts), "whole text")
        if not all(is_number(text) for text in texts if text):
            for serial in _SERIAL_NUMBERS:
                stems = tuple(re.sub(serial, "", text, flags=re.IGNORECASE) for text in texts)
                if stems != texts:
                    yield _Grouping(column._replace(texts=stems), "stem")


def _fault(series: Series, grouping: _Grouping, split: Split) -> Text:
    heading = grouping.labels.heading
    return coded(
        "coupons.pooled",
        "{series} falls into groups by {column}: the mean is {low} MPa for {weakest}, and {high} MPa for {strongest}.",
        series=subject(series.label),
        column=quote(heading) if heading else say("file name"),
        low=f"{split.weakest.mean:.4g}",
        weakest=quote(split.weakest.label),
        high=f"{split.strongest.mean:.4g}",
        strongest=quote(split.strongest.label),
    )


def _remedy(series: Series, grouping: _Grouping, kind: str) -> Text:
    column = grouping.labels.heading
    if not column:
        return _remedy_without_column(kind)
    if kind == "unaged":
        return say(
            "Choose the unaged coupons at room temperature with 'where'. "
            "If they are all of one condition, add 'ignore: [{column}]'.",
            column=column,
        )
    if series.label and grouping.by == "whole text":  # it is already one of several, so 'by' is not free
        return say(
            "Choose the worst value of {column} with 'where', or part the rows 'by' a column that names both "
            "conditions. If they are all of one condition, add 'ignore: [{column}]'.",
            column=column,
        )
    if grouping.by == "stem":
        return say(
            "Add a column of the conditions and name it under 'by', so that the worst governs, or choose one with "
            "'where'. If they are all of one condition, add 'ignore: [{column}]'.",
            column=column,
        )
    return say(
        "Add 'by: {column}', so that the worst governs, or choose one with 'where'. "
        "If they are all of one condition, add 'ignore: [{column}]'.",
        column=column,
    )


def _unexplained(series: Series, split: Split, kind: str) -> Problem:
    fault = coded(
        "coupons.separate-groups",
        "{series} falls into separate groups: {weak} coupons near {low} MPa, and {strong} near {high} MPa.",
        series=subject(series.label),
        weak=len(split.weakest.strengths),
        low=f"{split.weakest.mean:.4g}",
        strong=len(split.strongest.strengths),
        high=f"{split.strongest.mean:.4g}",
    )
    return Problem(None, fault, _remedy_without_column(kind))


def _remedy_without_column(kind: str) -> Text:
    if kind == "unaged":
        return say(
            "Give the results in a table, with a column that tells the groups apart. Choose the unaged coupons with "
            "'where' or, if they are all of one condition, name that column under 'ignore'."
        )
    return say(
        "Give the results in a table, with a column that tells the groups apart. Name that column under 'by', so that "
        "the worst governs, or under 'ignore' if they are all of one condition."
    )
