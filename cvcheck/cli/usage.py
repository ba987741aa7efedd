"""argparse's own words, and its layout of help, in the terminal's language."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO, cast

from cvcheck.base.language import say
from cvcheck.base.output import emit, spoken
from cvcheck.rendering import width_of

_PHRASES = (
    say("usage: "),
    say("options"),
    say("positional arguments"),
    say("show this help message and exit"),
    say("show program's version number and exit"),
    say("%(prog)s: error: %(message)s\n"),
    say("argument %(argument_name)s: %(message)s"),
    say("the following arguments are required: %s"),
    say("one of the arguments %s is required"),
    say("unrecognized arguments: %s"),
    say("not allowed with argument %s"),
    say("ignored explicit argument %r"),
    say("expected one argument"),
    say("expected at most one argument"),
    say("expected at least one argument"),
    say("invalid choice: %(value)r (choose from %(choices)s)"),
    say("invalid %(type)s value: %(value)r"),
)
_BY_ENGLISH = {phrase.english: phrase for phrase in _PHRASES}
# A line may break after a Latin word or a Japanese character, but not before closing punctuation.
_UNBROKEN = re.compile(r"(?:[!-~]+|.)[、。）」]* *")


@contextmanager
def argparse_translated() -> Iterator[None]:
    """argparse asks gettext's one global domain for its words, so its own name for gettext is replaced meanwhile."""
    names = vars(argparse)
    original = names["_"]
    names["_"] = lambda english: spoken(_BY_ENGLISH[english]) if english in _BY_ENGLISH else original(english)
    try:
        yield
    finally:
        names["_"] = original


class _Formatter(argparse.HelpFormatter):
    """Wraps Japanese, which has wide characters and no spaces."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        if width_of(text) == len(text):
            return super()._split_lines(text, width)
        lines = [""]
        for piece in _UNBROKEN.findall(" ".join(text.split())):
            if lines[-1] and width_of(lines[-1] + piece.rstrip()) > width:
                lines.append("")
            lines[-1] += piece
        return [line.rstrip() for line in lines]

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in self._split_lines(text, width - len(indent)))


class Parser(argparse.ArgumentParser):
    """A parser whose help is legible on any console. Its commands' parsers are of this class too."""

    def _get_formatter(self) -> argparse.HelpFormatter:
        if self.formatter_class is argparse.HelpFormatter:
            self.formatter_class = _Formatter
        return super()._get_formatter()

    def _print_message(self, message: str, file: object = None) -> None:
        emit(message, cast(TextIO | None, file))
