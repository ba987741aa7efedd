"""The one way out: the console and its language, progress bars, and files that are replaced whole."""

import codecs
import io
import os
import re
import stat
import sys
import unicodedata
from argparse import _ActionsContainer
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import islice
from typing import Any, TextIO, TypeVar

from cvcheck.base.display import log_line
from cvcheck.base.files import OLD_OR_LOCKED, has_workbook_name, is_specification_workbook
from cvcheck.base.language import Text, join, localise, say
from cvcheck.base.problems import InputError, fault

_PLAIN = {
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "−": "-",
    "–": "-",
    "·": "*",
    "×": "x",
    "∞": "inf",
    "→": "->",
    "§": "s.",
    "±": "+/-",
    "≈": "~",
    "—": "-",
    "√": "sqrt",
    "°": "deg",
    "℃": "degC",
    "‰": " per mille",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_MICRO = "µμ"  # a prefix before a unit, and otherwise a symbol
_GREEK = r"GREEK (?P<case>SMALL|CAPITAL) LETTER (?P<letter>[A-Z]+)"

_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")
_WINDOWS_JAPANESE = 0x11
_WINDOWS_PRIMARY_LANGUAGE = 0x3FF
_language = ContextVar("terminal language", default="en")
_shown = ContextVar("progress", default=False)
Item = TypeVar("Item")


# The console.


def print_lines(lines: Iterable[Text], *, to_errors: bool = False, language: str | None = None) -> None:
    """Print lines that may hold users' text."""
    shown = (log_line(localise(line, language or terminal_language())) for line in lines)
    emit("".join(f"{line}\n" for line in shown), sys.stderr if to_errors else sys.stdout)


def add_argument(parser: _ActionsContainer, *names: str, help: Text, **settings: Any) -> None:
    """As argparse's `add_argument`, with help that is translated."""
    parser.add_argument(*names, help=spoken(help).replace("%", "%%"), **settings)


def emit(text: Iterable[str], stream: TextIO | None, *, for_machines: bool = False) -> None:
    """Print, whatever the console's code page. A reader that has gone away does not change the verdict."""
    if stream is None:
        return
    try:
        if isinstance(stream, io.TextIOWrapper):
            as_utf8 = for_machines and not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if as_utf8 else stream.encoding, errors="cvcheck.nearest")
        stream.writelines([text] if isinstance(text, str) else text)
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or the flush at exit would fail again
        if not isinstance(error, BrokenPipeError) and not (sys.platform == "win32" and error.errno == 22):
            raise InputError.at(None, fault("output.stream-unwritable", reason=error.strerror)) from None


def _nearest(error: UnicodeError) -> tuple[str, int]:
    """What to print for a character that the console's code page lacks."""
    assert isinstance(error, UnicodeEncodeError)
    text, index = error.object, error.start
    before, character, after = text[max(index - 1, 0) : index], text[index], text[index + 1 : index + 2]
    if character in _RAISED:
        return _power(before, character), index + 1
    if character in _MICRO:
        return "u" if after.isalpha() else "mu", index + 1
    if greek := re.fullmatch(_GREEK, unicodedata.name(character, "")):
        letter = greek["letter"].lower() if greek["case"] == "SMALL" else greek["letter"].capitalize()
        return letter + ("_" if after.isalpha() else ""), index + 1
    return _in_ascii(character), index + 1


def _power(before: str, raised: str) -> str:
    """mm² is mm2, but 10⁶ must not be 106."""
    starts_power_of_number = before.isdecimal() or before == ")"
    return ("^" if starts_power_of_number else "") + _in_ascii(raised)


def _in_ascii(character: str) -> str:
    if character in _PLAIN:
        return _PLAIN[character]
    parts = unicodedata.normalize("NFKD", character)
    nearest = "".join(_PLAIN.get(part, part) for part in parts if not unicodedata.combining(part))
    return nearest if nearest and nearest.isascii() else f"[U+{ord(character):04X}]"


codecs.register_error("cvcheck.nearest", _nearest)


# The language in which a command speaks to the person who ran it.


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


# Progress bars. They appear only on a terminal, and only once a job has taken a second.


def show_progress() -> None:
    """Show bars from now on, if standard error is a terminal. The API alone never shows one."""
    _shown.set(sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def bar(label: Text, total: int | None, unit: Text) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by some steps."""
    if not _shown.get():
        yield lambda steps: None
        return
    from tqdm import tqdm

    label, unit = spoken(label), spoken(unit)
    with tqdm(desc=label, total=total, unit=f" {unit}", delay=1, leave=False, unit_scale=(total or 0) > 9999) as meter:
        yield meter.update


def track(items: Iterable[Item], label: Text, total: int, unit: Text) -> Iterable[Item]:
    """Pass the items through, under a bar if there are enough of them to wait for."""
    return _tracked(iter(items), label, total, unit) if _shown.get() and total > 5 else items


def _tracked(items: Iterator[Item], label: Text, total: int, unit: Text) -> Iterator[Item]:
    with bar(label, total, unit) as advance:
        while batch := list(islice(items, total // 200 + 1)):
            yield from batch
            advance(len(batch))


# Files.


def replace_file(path: str | os.PathLike[str], content: Iterable[str] | bytes, inputs: Iterable[str] = ()) -> None:
    """Replace a file whole or not at all, and never one of the run's `inputs` or a user's workbook."""
    whole = [content] if isinstance(content, str | bytes) else content
    data = (piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace") for piece in whole)
    target = os.path.realpath(path)
    if os.path.isfile(target) and any(os.path.exists(each) and os.path.samefile(each, target) for each in inputs):
        raise InputError.at(None, fault("output.is-input", file=str(path)))
    if _is_users_workbook(target, by_text=not isinstance(content, bytes)):
        raise InputError.at(None, fault("output.looks-like-input", path=str(path)))
    temporary = os.path.join(os.path.dirname(target), f".cvcheck-{os.urandom(6).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or pipe cannot be replaced
            with open(path, "wb") as device:
                device.writelines(data)
            return
        os.makedirs(os.path.dirname(target), exist_ok=True)
        with open(temporary, "xb") as stream:
            stream.writelines(data)
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(temporary, target)
    except OSError as error:
        raise InputError.at(None, fault("output.unwritable", file=str(path), reason=error.strerror)) from None
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _is_users_workbook(target: str, *, by_text: bool) -> bool:
    """A specification, one with a password, or any that text would replace: none is an earlier output of this kind."""
    if not (has_workbook_name(target) and os.path.isfile(target)):
        return False
    start = b""
    with suppress(OSError), open(target, "rb") as stream:
        start = stream.read(len(OLD_OR_LOCKED))
    return start == OLD_OR_LOCKED or (by_text and start.startswith(b"PK")) or is_specification_workbook(target)


def expect_suffix(path: str | os.PathLike[str], *suffixes: str) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in suffixes:
        raise InputError.at(None, fault("output.unknown-kind", file=str(path), suffixes=join(say(" or "), suffixes)))
    return suffix
