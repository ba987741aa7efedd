"""Where each series of tests came from: its standard, laboratory, report and conditions."""

from collections.abc import Iterator
from typing import NamedTuple

from cvcheck.plugin import Fields, JointResult, Table, Text, say

from .words import word

_KEYS = ("standard", "laboratory", "report", "report_number", "conditions")


class Provenance(NamedTuple):
    """What is not stated is None."""

    standard: str | None
    laboratory: str | None
    report: str | None
    conditions: str | None


class _Described(NamedTuple):
    series: Text
    provenance: Provenance


def is_provenance(tests: Fields, key: str) -> bool:
    """Whether a key of `tests` states provenance. With a list or a mapping, the same key names a series."""
    return key in _KEYS and isinstance(tests.data, dict) and isinstance(tests.get(key), str)


def provenance_table(result: JointResult) -> list[Table]:
    """The table of the joint's test series, or no table if none of them states its provenance."""
    described = list(_described(result))
    if not any(any(each.provenance) for each in described):
        return []
    headings = [say("Series"), say("Test standard"), say("Laboratory"), say("Report number"), say("Test conditions")]
    return [Table(say("Provenance of the tests"), headings, [[each.series, *each.provenance] for each in described])]


def _described(result: JointResult) -> Iterator[_Described]:
    inputs = result.joint.inputs
    for part in inputs.parts.get("series", []):
        holders = [part.fields]
        if part.values["series_kind"] == "temperature":  # what stands beside named series holds for each of them
            block, key = inputs.origins["worst_temperature_mean"]
            holders.append(block.child(key))
        yield _Described(word(part.name), _provenance(holders))
    for part in inputs.parts.get("oven", []):
        yield _Described(say("Oven tests"), _provenance([part.fields]))


def _provenance(holders: list[Fields]) -> Provenance:
    def stated(*keys: str) -> str | None:
        for holder in holders:
            if texts := [holder[key] for key in keys if is_provenance(holder, key)]:
                return ", ".join(dict.fromkeys(texts))
        return None

    return Provenance(stated("standard"), stated("laboratory"), stated("report", "report_number"), stated("conditions"))
