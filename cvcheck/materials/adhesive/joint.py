"""The inputs of an adhesive joint: declared, measured, or taken from a bonding-system file."""

from functools import cache
from typing import TYPE_CHECKING

from cvcheck import resources
from cvcheck.joints import Inputs
from cvcheck.language import say
from cvcheck.problems import InputError, Problem, quote
from cvcheck.reading.fields import Fields
from cvcheck.reading.files import Files
from cvcheck.reading.schema import Schema

if TYPE_CHECKING:
    from cvcheck.materials.adhesive.coupons import Series

_TABLE_KEYS = {
    "file",
    "values",
    "curves",
    "column",
    "unit",
    "area",
    "sheet",
    "where",
    "ignore",
    "decimal",
    "by",
    "cohesive_column",
}


def read_joint(joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(joint, "bond_area", "reliability_index", "allowable_defect_rate", "safety_factor")
    for load in joint.children("loads"):
        inputs.add_part("load", load["name"], load).take(load, "force", load_type="type")
    system = inputs.evidence = _bonding_system(joint, files) if "bonding_system" in joint else None
    problems: list[Problem] = []
    for key, read in (("strength", _strength), ("ageing", _ageing), ("temperature", _temperature)):
        try:
            read(joint.child(key) if system is None else _either(key, joint, system), inputs, files)
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*problems)


@cache
def _system_schema() -> Schema:
    return Schema(resources.schema("bonding-system"))


def _bonding_system(joint: Fields, files: Files) -> Fields:
    source = files.refer(joint.source, joint["bonding_system"], joint.at("bonding_system"))
    return files.once(("system", source.path, source.root), lambda: _system_schema().read_file(files, source, "data"))


def _either(key: str, joint: Fields, system: Fields) -> Fields:
    if key in joint and key in system:
        raise joint.error(key, f"{quote(key)} is also given by {system.source.name}.", "Remove one of them.")
    if key not in joint and key not in system:
        raise joint.error(None, f"{quote(key)} is missing.", f"Add it here or in {system.source.name}.")
    return (joint if key in joint else system).child(key)


def _strength(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, "cv", "cohesive_failure", mean_strength="mean")
    if "tests" in block:
        (series,) = _add_series(block.child("tests"), "unaged", inputs, files)
        if series.sd == 0:
            raise block.error(
                "tests", "All the coupons have the same strength.", "Give each result as it was measured."
            )
        inputs.values.update(mean_strength=series.mean, unaged_sd=series.sd)
        inputs.mark_measured(block, "tests", "mean_strength", "unaged_sd", "cv")
        if shares := [coupon.cohesive_failure for coupon in series.coupons if coupon.cohesive_failure is not None]:
            if "cohesive_failure" in block:
                fault = "'cohesive_failure' is given both directly and by tests."
                raise block.error("cohesive_failure", fault, "Remove it, or remove 'cohesive_column'.")
            inputs.values["cohesive_failure"] = min(shares)
            inputs.mark_measured(block, "tests", "cohesive_failure")
    if "cohesive_failure" not in inputs.values:
        remedy = "Add it, as in 'cohesive_failure: 85 %', or give the tests a 'cohesive_column'."
        raise block.error(None, "'cohesive_failure' is missing.", remedy)


def _ageing(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, "retention", "cv_growth")
    if "tests" in block:
        (series,) = _add_series(block.child("tests"), "aged", inputs, files)
        inputs.values.update(aged_mean=series.mean, aged_sd=series.sd)
        inputs.mark_measured(block, "tests", "aged_mean", "aged_sd", "retention", "cv_growth")


def _temperature(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, temperature_retention="retention")
    if "tests" not in block:
        return
    tests = block.child("tests")
    names = [key for key in tests.data if key not in _TABLE_KEYS] if isinstance(tests.data, dict) else []
    if names and len(names) < len(tests.data):
        raise tests.error(
            names[0], "Named series are mixed with the keys of one series.", "Move those keys under each name."
        )
    if isinstance(tests.data, dict) and not names and len(tests.data.keys() & {"file", "values", "curves"}) != 1:
        raise tests.error(None, "The tests need one source.", "Give one of 'file', 'values' and 'curves'.")
    sources = [(tests.child(name), name) for name in names] or [(tests, "")]
    means = [each.mean for fields, name in sources for each in _add_series(fields, "temperature", inputs, files, name)]
    inputs.values["worst_temperature_mean"] = min(means)
    inputs.mark_measured(block, "tests", "worst_temperature_mean", "temperature_retention")


def _add_series(tests: Fields, kind: str, inputs: Inputs, files: Files, label: str = "") -> list["Series"]:
    from cvcheck.materials.adhesive.coupons import read_series

    found = read_series(tests, files, kind, label)
    if kind != "unaged" and "cohesive_column" in tests:
        inputs.note(
            say("Cohesive failure is judged on the unaged coupons only. That of the others is for information.")
        )
    for series in found:
        part = inputs.add_part("series", series.label or kind, tests)
        part.evidence = series
        farthest = max(series.coupons, key=lambda coupon: abs(coupon.strength - series.mean))
        part.values.update(series_kind=kind, coupons=float(len(series.coupons)), series_mean=series.mean)
        part.values.update(series_sd=series.sd, farthest_coupon=farthest.name, farthest_strength=farthest.strength)
        if series.normality_p is not None:
            part.values["normality_p"] = series.normality_p
        for note in series.notes:
            if note not in inputs.notes:
                inputs.note(note)
    return found
