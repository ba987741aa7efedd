"""Whether a language can be used."""

from cvcheck.base import catalogues
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem


def expect_catalogues(language: str) -> None:
    """Raise `InputError` if a catalogue of the language is broken. The error itself can be shown in that language."""
    if language == "en":
        return
    problems = [
        Problem(
            Location(str(each.path), each.line),
            coded("catalogue.unreadable", "This translation catalogue cannot be read: {reason}", reason=each.reason),
            say("Correct it, or tell the plugin's author. English needs no catalogue."),
        )
        for each in catalogues.translations(language).broken
    ]
    if problems:
        raise InputError(*problems)
