"""Lots of witness coupons from production."""

from cvcheck.plugin import Fields, Files, Inputs


def read_production(holder: Fields, inputs: Inputs, files: Files) -> None:
    raise NotImplementedError
