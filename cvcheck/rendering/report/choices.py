"""The ways in which a document can be written. Commands name them without loading any engine."""

from typing import Literal

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, quote

WEASYPRINT, PLUTOPRINT = "weasyprint", "plutoprint"
ENGINES = (WEASYPRINT, PLUTOPRINT)
"""In order of preference. Each is also the name of its module."""
Detail = Literal["summary", "full"]
DETAILS: tuple[Detail, ...] = ("summary", "full")


def expect_detail(detail: str) -> None:
    if detail not in DETAILS:
        fault = coded("report.unknown-level", "There is no level of detail {detail}.", detail=quote(detail))
        raise InputError.at(None, fault, say("Use summary or full."))
