"""The chart of utilisations: the most used joints by name and, if there are more, how all of them are spread."""

import math
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from cvcheck.base.display import percent, visible
from cvcheck.base.language import localise, say, status_word
from cvcheck.model.results import JointResult
from cvcheck.rendering.report.groups import severity, standing
from cvcheck.rendering.report.shapes import WIDTH, box, svg, text

# Lengths are in points.
_ROW = 11
_TOP = 14
_NAMED = 10
_LABEL_WIDTH = 84
_LABEL_LENGTH = 16
_BINS = 10
_LONGEST_BAR = 1.5
_FILLS = {"pass": "#ccc", "waived": "#777", "fail": "black", "error": "black"}


def utilisation_chart(joints: Sequence[JointResult], language: str) -> Markup:
    named = sorted(joints, key=severity, reverse=True)[:_NAMED]
    if len(joints) > _NAMED:
        shapes = [*_bars(named, 265, language), *_histogram(joints, 280, language)]
    else:
        shapes = list(_bars(named, WIDTH, language))
    height = _TOP + _ROW * len(named) + 14
    return svg(localise(say("Utilisation"), language), height, shapes)


def _utilisation(joint: JointResult) -> float | None:
    return check.utilisation if (check := joint.governing) else None


def _bars(joints: Sequence[JointResult], width: float, language: str) -> Iterator[Markup]:
    """A bar that is far beyond the limit is cut short. Its figure stands beside it."""
    longest = min(max([1.0, *(_utilisation(joint) or 0 for joint in joints)]), _LONGEST_BAR)
    scale = (width - _LABEL_WIDTH - 78) / longest
    for index, joint in enumerate(joints):
        used, status, top = _utilisation(joint), standing(joint), _TOP + index * _ROW
        yield text(_LABEL_WIDTH - 4, top + 8, _cut(visible(joint.id)), "end")
        yield box(_LABEL_WIDTH, top + 1.5, min(used or 0, longest) * scale, _ROW - 3, _FILLS[status])
        word = "" if status == "pass" else localise(status_word(status), language)
        figure = "–" if used is None else percent(used)
        yield text(_LABEL_WIDTH + longest * scale + 4, top + 8, f"{figure} {word}", "start")
    bottom = _TOP + len(joints) * _ROW + 1
    for share in (0, 1):
        across = _LABEL_WIDTH + share * scale
        yield box(across, _TOP - 1, 0.2, bottom - _TOP + 2, "black")
        yield text(across, bottom + 10, f"{share * 100} %")
    yield text(_LABEL_WIDTH, 8, localise(say("The most used joints"), language), "start")


def _histogram(joints: Sequence[JointResult], left: float, language: str) -> Iterator[Markup]:
    """Tenths up to 100 %, and one bar for all that are beyond it."""
    counts = [0] * (_BINS + 1)
    for used in map(_utilisation, joints):
        if used is not None:
            counts[min(max(math.ceil(round(used * _BINS, 8)) - 1, 0), _BINS)] += 1
    step, bottom = (WIDTH - left - 6) / len(counts), _TOP + _NAMED * _ROW + 1
    for index, count in enumerate(counts):
        height = count / max(*counts, 1) * (_NAMED * _ROW - 10)
        if count:
            yield box(left + index * step, bottom - height, step, height, _FILLS["fail" if index == _BINS else "pass"])
            yield text(left + (index + 0.5) * step, bottom - height - 2, str(count))
    yield box(left, bottom, step * len(counts), 0.2, "black")
    for index in range(0, _BINS + 1, 2):
        yield text(left + index * step, bottom + 10, f"{index * 100 // _BINS} %")
    yield text(left, 8, localise(say("Number of joints, by utilisation"), language), "start")


def _cut(label: str) -> str:
    """Ids often differ only at their ends, so the middle gives way."""
    room = _LABEL_LENGTH if label.isascii() else _LABEL_LENGTH * 5 // 8
    return label if len(label) <= room else f"{label[: room // 2 - 1]}…{label[-room // 2 :]}"
