"""The stress range and stress ratio of each fatigue test."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cvcheck.plugin import InputError, coded, quote, say
from cvcheck.plugin.tables import DataTable, Row

from . import columns
from .specimen_columns import Chooser, StressKind, kind_name, stress_kind


class Level(NamedTuple):
    """The range is in MPa. The ratio is None if nothing gives it."""

    stress_range: float
    stress_ratio: float | None


class StressColumns(NamedTuple):
    """At most one of `ratio`, `minimum` and `mean` is a column."""

    stress: int
    kind: StressKind
    ratio: int | None = None
    minimum: int | None = None
    mean: int | None = None

    @classmethod
    def find(
        cls, table: DataTable, chooser: Chooser, stated: StressKind | None, ratio_name: str | None
    ) -> "StressColumns":
        kind = stress_kind(table, chooser.stress, stated)
        stress = table.use(chooser.stress, kind_name(kind))
        if (ratio := chooser.choose(ratio_name, "--ratio-column", columns.is_ratio)) is not None:
            return cls(stress, kind, ratio=table.use(ratio, say("stress ratio")))
        if kind == "maximum" and (minimum := chooser.choose(None, "--ignore", columns.is_least)) is not None:
            return cls(stress, kind, minimum=table.use(minimum, say("minimum stress")))
        if (mean := chooser.choose(None, "--ignore", columns.is_mean)) is not None and mean != stress:
            return cls(stress, kind, mean=table.use(mean, say("mean stress")))
        return cls(stress, kind)

    @property
    def ratio_source(self) -> int | None:
        return next((column for column in (self.ratio, self.minimum, self.mean) if column is not None), None)

    def read(self, table: DataTable, rows: Sequence[Row], unit: str | None, stated_ratio: float | None) -> list[Level]:
        def in_megapascals(column: int) -> list[float]:
            size = table.unit(column, unit, ("stress",))[1]
            return [value * size for value in table.numbers(rows, column)]

        stresses = in_megapascals(self.stress)
        if self.ratio is not None:
            ratios = table.ratios(rows, self.ratio)
            levels = [self._at_ratio(stress, ratio) for stress, ratio in zip(stresses, ratios, strict=True)]
        elif self.minimum is not None:
            pairs = zip(stresses, in_megapascals(self.minimum), strict=True)
            levels = [_about_mean(most - least, (most + least) / 2) for most, least in pairs]
        elif self.mean is not None:
            pairs = zip(stresses, in_megapascals(self.mean), strict=True)
            levels = [self._at_mean(stress, mean) for stress, mean in pairs]
        elif stated_ratio is not None:
            levels = [self._at_ratio(stress, stated_ratio) for stress in stresses]
        elif self.kind == "maximum":
            fault = coded("fit.maximum-needs-ratio", "A maximum stress gives no range without the stress ratio.")
            raise InputError.at(table.at(None, self.stress), fault, say("Give --stress-ratio or --ratio-column."))
        else:
            levels = [Level(self._range(stress), None) for stress in stresses]
        self._refuse_another_ratio(table, levels, stated_ratio)
        if self.kind == "amplitude":
            table.note(columns.doubling_note(table, self.stress))
        elif self.kind == "maximum":
            title = quote(table.headings[self.stress].text)
            table.note(say("The column {column} is the maximum stress. The range is (1 − R) times it.", column=title))
        return levels

    def _range(self, stress: float) -> float:
        return 2 * stress if self.kind == "amplitude" else stress

    def _at_ratio(self, stress: float, ratio: float) -> Level:
        return Level((1 - ratio) * stress if self.kind == "maximum" else self._range(stress), ratio)

    def _at_mean(self, stress: float, mean: float) -> Level:
        return _about_mean(2 * (stress - mean) if self.kind == "maximum" else self._range(stress), mean)

    def _refuse_another_ratio(self, table: DataTable, levels: Sequence[Level], stated: float | None) -> None:
        if stated is None or self.ratio_source is None:
            return
        if not all(level.stress_ratio is None or math.isclose(level.stress_ratio, stated) for level in levels):
            fault = coded("fit.ratio-conflict", "--stress-ratio disagrees with the file's own column.")
            remedy = say("Leave it out. To choose among the file's ratios, use --where.")
            raise InputError.at(table.at(None, self.ratio_source), fault, remedy)


def _about_mean(stress_range: float, mean: float) -> Level:
    """R is to two decimals, since a table's stresses are rounded."""
    return Level(stress_range, round((2 * mean - stress_range) / (2 * mean + stress_range or 1e-9), 2))
