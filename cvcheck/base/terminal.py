"""The language in which a command speaks to the person who ran it."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from cvcheck.base.language import Text, localise

_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")
_WINDOWS_JAPANESE = 0x11
_WINDOWS_PRIMARY_LANGUAGE = 0x3FF
_language = ContextVar("terminal language", default="en")


def terminal_language() -> str:
    """That of `--lang`, or else the project's, or else the system's. Outside a command it is English."""
    return _language.get()


def spoken(text: Text) -> str:
    """The text in the terminal's language."""
    return localise(text, _language.get())


def speak(language: str) -> None:
    """Change the language for the rest of the command."""
    _language.set(language)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """The span of one command."""
    before = _language.set(language)
    try:
        yield
    finally:
        _language.reset(before)


def system_language() -> str:
    """As gettext chooses: LANGUAGE lists preferences, and counts unless the locale is C."""
    locale = next(filter(None, map(os.environ.get, _VARIABLES)), "")
    if locale in ("C", "POSIX"):
        return "en"
    names = [name for name in (*os.environ.get("LANGUAGE", "").split(":"), locale) if name]
    for name in names:
        code = re.split(r"[_.@-]", name)[0].lower()
        if code in ("ja", "japanese"):
            return "ja"
        if code in ("en", "english"):
            return "en"
    return "en" if names else _windows_language()


def _windows_language() -> str:
    if sys.platform == "win32":
        import ctypes

        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & _WINDOWS_PRIMARY_LANGUAGE == _WINDOWS_JAPANESE:
            return "ja"
    return "en"
