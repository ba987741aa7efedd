"""Lots of witness coupons from production. Each is a part, which the rules hold against the unaged coupons."""

from cvcheck.plugin import Fields, Files, Inputs, Problem, quote

from .coupons import read_series, record_series, sources_of
from .series import Series
from .words import fault


def read_production(holder: Fields, inputs: Inputs, files: Files) -> None:
    block = holder.child("production")
    inputs.origins["lot_mean"] = (block, "tests")
    for tests, name in sources_of(block.child("tests")):
        lots = read_series(tests, files, "production", name)
        for lot in lots:
            _add_lot(lot, block, inputs.add_part("lot", lot.label or "production", tests))
            record_series(lot, tests, inputs)
        worst = min((lot.worst_fracture for lot in lots if lot.worst_fracture), default=None)
        if worst and worst.share < block.get("cohesive_failure", 1):
            cause = fault("coupons.fracture-not-judged", row=worst.row, text=quote(worst.text), heading=worst.heading)
            inputs.warn(Problem(tests.at(), cause))


def _add_lot(lot: Series, block: Fields, part: Inputs) -> None:
    part.evidence = lot
    weakest = min(lot.coupons, key=lambda coupon: coupon.strength)
    part.values.update(lot_coupons=float(len(lot.coupons)), lot_strength=lot.mean)
    part.values.update(lot_weakest_coupon=weakest.name, lot_weakest_strength=weakest.strength)
    if len(lot.coupons) > 1:
        part.values["lot_cv"] = lot.cv
    if shares := [(each.cohesive_failure, each.name) for each in lot.coupons if each.cohesive_failure is not None]:
        if "cohesive_failure" in block:
            raise block.error("cohesive_failure", fault("adhesive.cohesive-failure-twice"))
        part.values["lot_cohesive_failure"], part.values["lot_cohesive_coupon"] = min(shares)
    part.take(block, lot_cohesive_failure="cohesive_failure")
