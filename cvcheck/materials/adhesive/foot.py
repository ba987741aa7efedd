"""Tests of the whole part. Their forces are for the rules to turn into stresses."""

from cvcheck.plugin import Fields, Files, Inputs

from .coupons import read_series, record_series
from .series import Series
from .words import fault


def read_part_tests(joint: Fields, area: float, inputs: Inputs, files: Files) -> None:
    is_list = isinstance(joint["part_tests"], list)
    for number, tests in enumerate(joint.children("part_tests") if is_list else [joint.child("part_tests")], 1):
        # The reader of coupons takes each force over an area, and knows a series by what was typed.
        source = (tests.child("values") if isinstance(tests.get("values"), dict) else tests).without(())
        source.data["area"] = source.raw["area"] = area
        (series,) = read_series(source, files, "unaged", f"part {number}")
        record_series(series, tests, inputs)
        part = inputs.add_part("series", series.label, tests)
        _take_results(series, area, part)
        part.take(tests, part_along="along", part_cohesive_share="cohesive_failure")
        if "bond" in joint:
            part.values.update(part_x=0.0, part_y=0.0, part_z=0.0)
        elif "at" in tests:
            raise tests.error("at", fault("adhesive.arm-without-shape"))
        if "at" in tests:
            part.take(tests.child("at"), part_x="x", part_y="y", part_z="z")


def _take_results(series: Series, area: float, part: Inputs) -> None:
    tests, part.evidence = part.fields, series
    if any(coupon.force is None for coupon in series.coupons):
        raise tests.error(None, fault("parts.not-forces"))
    if series.sd == 0:
        raise tests.error(None, fault("coupons.no-scatter"))
    farthest = max(series.coupons, key=lambda coupon: abs(coupon.strength - series.mean))
    part.values.update(series_kind="part", coupons=float(len(series.coupons)), normality_p=series.normality_p)
    part.values.update(part_force=series.mean * area, part_force_sd=series.sd * area)
    part.values.update(farthest_coupon=farthest.name, part_farthest_force=farthest.force)
    if shares := [coupon.cohesive_failure for coupon in series.coupons if coupon.cohesive_failure is not None]:
        if "cohesive_failure" in tests:
            raise tests.error("cohesive_failure", fault("adhesive.cohesive-failure-twice"))
        part.values["part_cohesive_share"] = min(shares)
    elif "cohesive_failure" not in tests:
        raise tests.error(None, fault("adhesive.no-cohesive-failure"))
