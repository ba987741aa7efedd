"""The strength, ageing and temperature of an adhesive joint, each declared or taken from coupons."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cvcheck.plugin import Fields, Files, Inputs, Problem, evidence_of, fold, quote, say

from .words import fault

if TYPE_CHECKING:
    from .series import Series

# The service life and temperature, to which oven tests are extrapolated.
#
# A bonding system may have the oven tests while the joint's `ageing` has only the service conditions. `read_ageing`
# is then given the system's block, and finds the joint's own through `inputs.fields`.

_KEYS = ("service_life", "service_temperature")


def gives_only_service(ageing: Fields) -> bool:
    """Whether a joint's `ageing` adds to that of its bonding system, rather than repeating it."""
    return all(key in _KEYS for key in ageing.data)


def read_service(ageing: Fields, inputs: Inputs) -> None:
    """Take both conditions if there are oven tests. Without them, either would be left unchecked, so it is refused."""
    joint, blocks = inputs.fields, [ageing]
    if "ageing" in joint and joint["ageing"] is not ageing.data:
        blocks.insert(0, joint.child("ageing"))
    for key in _KEYS:
        holders = [block for block in blocks if key in block]
        if "accelerated" in ageing:
            inputs.take(_only_holder(key, holders, joint), key)
        elif holders:
            raise holders[0].error(key, fault("oven.service-without-tests", key=quote(key)))


def _only_holder(key: str, holders: list[Fields], joint: Fields) -> Fields:
    if not holders:
        raise joint.error("ageing" if "ageing" in joint else None, fault("oven.service-missing", key=quote(key)))
    if len(holders) > 1:
        system = holders[1].source.label
        raise holders[0].error(key, fault("adhesive.given-twice", key=quote(key), file=system))
    return holders[0]


# The strength, ageing and temperature of an adhesive joint, each declared or taken from coupons.

_SOURCES = {"file", "values", "curves"}
_TABLE_KEYS = _SOURCES | {"column", "unit", "area", "sheet", "where", "ignore", "decimal", "by", "cohesive_column"}
_ROUNDING = 0.005


def read_strength(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, "cv", "cohesive_failure", mean_strength="mean")
    if "tests" in block:
        (series,) = _add_series(block.child("tests"), "unaged", inputs, files)
        if series.sd == 0:
            raise block.error("tests", fault("coupons.no-scatter"))
        inputs.values.update(mean_strength=series.mean, unaged_sd=series.sd)
        inputs.mark_measured(block, "tests", "mean_strength", "unaged_sd", "cv")
        _cohesive_failure(block, series, inputs)
    if "cohesive_failure" not in inputs.values:
        raise block.error(None, fault("adhesive.no-cohesive-failure"))


def _cohesive_failure(block: Fields, series: "Series", inputs: Inputs) -> None:
    shares = [coupon.cohesive_failure for coupon in series.coupons if coupon.cohesive_failure is not None]
    declared, worst = block.get("cohesive_failure"), series.worst_fracture
    if shares and declared is not None:
        raise block.error("cohesive_failure", fault("adhesive.cohesive-failure-twice"))
    if shares:
        inputs.values["cohesive_failure"] = min(shares)
        inputs.mark_measured(block, "tests", "cohesive_failure")
    elif declared is not None and worst and worst.share < declared - _ROUNDING:
        cause = fault(
            "coupons.cohesive-contradicted",
            row=worst.row,
            file=series.origin,
            text=quote(worst.text),
            column=quote(worst.heading),
            declared=f"{declared * 100:g}",
        )
        remedy = say(
            "Give the worst coupon's share, or read it with 'cohesive_column'. "
            "If the column means something else, add 'ignore: [{column}]'.",
            column=worst.heading,
        )
        inputs.warn(Problem(block.at("cohesive_failure"), cause, remedy))


def read_ageing(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, "retention", "cv_growth")
    read_service(block, inputs)
    if "accelerated" in block:
        from .oven import read_oven

        read_oven(block, inputs, files)
    if "tests" not in block:
        return
    tests = block.child("tests")
    found = _add_series(tests, "aged", inputs, files)
    _refuse_unaged(tests, found, inputs, files)
    weakest, widest = min(found, key=lambda each: each.mean), max(found, key=lambda each: each.cv)
    aged_sd = weakest.sd if widest is weakest else widest.cv * weakest.mean
    inputs.values.update(aged_mean=weakest.mean, aged_sd=aged_sd)
    inputs.mark_measured(block, "tests", "aged_mean", "aged_sd", "retention", "cv_growth")
    if widest is not weakest:
        note = say(
            "Of the aged series, {weakest} has the lowest mean and {widest} the highest Cv, and both govern. "
            "The aged deviation is that Cv times that mean: {cv} × {mean} MPa = {sd} MPa.",
            weakest=quote(weakest.label),
            widest=quote(widest.label),
            cv=f"{widest.cv:.6g}",
            mean=f"{weakest.mean:.6g}",
            sd=f"{aged_sd:.4g}",
        )
        inputs.note(note)
    elif len(found) > 1:
        label = quote(weakest.label)
        inputs.note(say("Of the aged series, {series} has the lowest mean and the highest Cv.", series=label))


def _refuse_unaged(tests: Fields, found: Sequence["Series"], inputs: Inputs, files: Files) -> None:
    """Under `by`, the unaged coupons may be a series of their own beside aged ones: the worst still governs."""
    counts = [_repeated(series, inputs, files) for series in found]
    if not any(counts):
        return
    is_mixed = any(0 < count < len(series.coupons) for count, series in zip(counts, found, strict=True))
    if all(counts) or (is_mixed and not _by_chose_the_unaged(tests, inputs)):
        raise tests.error(
            None,
            fault("coupons.aged-are-unaged", count=sum(counts), total=sum(len(series.coupons) for series in found)),
        )


def _by_chose_the_unaged(tests: Fields, inputs: Inputs) -> bool:
    """Whether the column under `by` is one by which `where` chose the unaged coupons, so that it tells them apart."""
    unaged = _unaged(inputs)
    filters = [name for reading in unaged.readings for name, _ in reading.where] if unaged else []
    return fold(tests["by"]) in map(fold, filters)


def read_temperature(block: Fields, inputs: Inputs, files: Files) -> None:
    inputs.take(block, temperature_retention="retention")
    if "tests" not in block:
        return
    tests = block.child("tests")
    sources = [(tests.child(name), name) for name in _series_names(tests)] or [(tests, "")]
    found = [each for fields, name in sources for each in _add_series(fields, "temperature", inputs, files, name)]
    inputs.values["worst_temperature_mean"] = min(series.mean for series in found)
    inputs.mark_measured(block, "tests", "worst_temperature_mean", "temperature_retention")
    if all(_repeated(series, inputs, files) for series in found):
        inputs.warn(Problem(tests.at(), fault("coupons.temperature-is-unaged")))


def _series_names(tests: Fields) -> list[str]:
    from .series import is_provenance

    if not isinstance(tests.data, dict):
        return []
    keys = [key for key in tests.data if not is_provenance(tests, key)]
    names = [key for key in keys if key not in _TABLE_KEYS]
    if names and len(names) < len(keys):
        raise tests.error(names[0], fault("coupons.names-among-keys"))
    if not names and len(tests.data.keys() & _SOURCES) != 1:
        raise tests.error(None, fault("coupons.one-source"))
    return names


def _unaged(inputs: Inputs) -> "Series | None":
    from .series import Series

    parts = inputs.parts.get("series", [])
    return next((evidence_of(part, Series) for part in parts if part.values["series_kind"] == "unaged"), None)


def _repeated(series: "Series", inputs: Inputs, files: Files) -> int:
    """How many coupons of the series are this joint's unaged ones."""
    from .doubts import repeated

    unaged = _unaged(inputs)
    if unaged is None:
        return 0
    # `files` keeps every series for the whole run, so their ids are not reused.
    return files.once(("repeated coupons", id(series), id(unaged)), lambda: repeated(series, unaged))


def _add_series(tests: Fields, kind: str, inputs: Inputs, files: Files, label: str = "") -> list["Series"]:
    from .coupons import read_series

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
        for reading in series.readings:
            inputs.record(reading)
        for note in series.notes:
            inputs.note(note)
        for warning in series.warnings:
            inputs.warn(warning.at(tests.at()))
    return found
