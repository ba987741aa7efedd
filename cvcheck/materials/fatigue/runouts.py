"""Whether the lives bear out the marks of run-outs. A run-out that is fitted as a failure flatters the curve."""

import math
import statistics
from collections.abc import Sequence

from cvcheck.plugin import InputError, Text, coded, quote, say, show
from cvcheck.plugin.tables import DataTable

from .fitting import Test, failures_of

_NEARLY = 1.02
"""Lives within this ratio were stopped by one counter. Failures scatter far more."""
_USUAL_STOPS = (2e6, 5e6, 1e7, 2e7, 5e7, 1e8, 1e9)


def judge_short_runouts(table: DataTable, tests: Sequence[Test], yes_or_no_column: int | None) -> None:
    """Run-outs shorter than the failures are marks the wrong way round, unless words say that they are not."""
    stopped, failed = [test.cycles for test in tests if test.runout], [test.cycles for test in failures_of(tests)]
    if len(stopped) < 2 or not failed or statistics.median(stopped) >= statistics.median(failed):
        return
    fault = coded(
        "fit.inverted-marks",
        "The tests read as run-outs are shorter than the failures (medians {stopped} and {failed} cycles), "
        "so the marks seem to be the wrong way round.",
        stopped=show(statistics.median(stopped)),
        failed=show(statistics.median(failed)),
    )
    if yes_or_no_column is None:
        if len(stopped) >= len(failed) / 2:
            table.warn(fault, say("Check the marks against the test records, and correct them."))
        return
    remedy = say(
        "If yes or 1 under {column} is a failure, name the column with --failed-column. Or write Failure and RunOut "
        "in it, and Suspended for a test that was stopped early.",
        column=quote(table.headings[yes_or_no_column].text),
    )
    raise InputError.at(table.at(None, yes_or_no_column), fault, remedy)


def judge_longest_lives(table: DataTable, tests: Sequence[Test], column: int, runout_at: float | None) -> None:
    """Failures do not share their longest life, and seldom end on a round number. Stopped tests do."""
    lives = sorted(test.cycles for test in failures_of(tests))
    if not lives:
        return
    if runout_at is not None and runout_at > max(test.cycles for test in tests) * _NEARLY:
        return  # the user says that no test was stopped
    longest = _longest(lives)
    marked = [test.cycles for test in tests if test.runout]
    if _many(longest, lives):
        fault = coded(
            "fit.unmarked-runouts",
            "{count} tests end at about {cycles} cycles and no failure is longer, so they seem to be run-outs.",
            count=len(longest),
            cycles=show(longest[0]),
        )
        if marked and runout_at is None and max(marked) > lives[-1] * _NEARLY:
            table.warn(fault, _remedy(longest[0]), table.at(None, column))
            return
        raise InputError.at(table.at(None, column), fault, _remedy(longest[0]))
    if not marked and (suspects := _perhaps_stopped(lives)):
        fault = coded(
            "fit.possible-runouts",
            "No run-outs are marked, but {count} test(s) end at or just past {cycles} cycles, where tests are often "
            "stopped.",
            count=len(suspects),
            cycles=show(suspects[0]),
        )
        table.warn(fault, _remedy(suspects[0]), table.at(None, column))


def _longest(lives: Sequence[float]) -> list[float]:
    return [life for life in lives if life * _NEARLY >= lives[-1]]


def _many(longest: Sequence[float], lives: Sequence[float]) -> bool:
    return len(longest) >= 3 or (len(longest) == 2 and all(map(_is_usual_stop, longest)) and not _all_round(lives))


def _perhaps_stopped(lives: Sequence[float]) -> list[float]:
    longest = _longest(lives)
    twins = len(longest) == 2 and math.isclose(*longest, rel_tol=1e-3) and _is_round(longest[0])
    if twins or (_is_usual_stop(lives[-1]) and not _all_round(lives)):
        return longest
    past = [life for life in lives if life >= 1e7]  # a test left overnight overshoots its limit
    return past if len(past) >= 2 and lives[-1] < 2e7 else []


def _is_usual_stop(life: float) -> bool:
    return any(math.isclose(life, stop, rel_tol=1e-3) for stop in _USUAL_STOPS)


def _is_round(life: float) -> bool:
    return math.isclose(life, float(f"{life:.0e}"), rel_tol=1e-3)


def _all_round(lives: Sequence[float]) -> bool:
    """In a table of round numbers, one more says nothing."""
    return all(map(_is_round, lives))


def _remedy(cycles: float) -> Text:
    return say(
        "If they were stopped, fit with --runout-at {cycles}. If every test broke, give --runout-at a number well "
        "above the longest life.",
        cycles=math.floor(cycles),
    )
