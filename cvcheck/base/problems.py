"""Input errors: what is wrong, where, and what to do about it."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self

from cvcheck.base import resources
from cvcheck.base.language import (
    Phrase,
    Text,
    in_each_language,
    join,
    localise,
    place_in,
    say,
    sentences,
    spellings,
    translations,
    word_for,
)


class Faults:
    """The faults that the `faults.yaml` files under a folder describe. No file is read until there is a fault.

    Each entry has a code, the `fault` with its gaps, and the `remedy` if that is always the same. A second wording of
    one code is listed as `code/name`. Calling this object fills in an entry:

        raise fields.error("file", fault("table.no-rows", file=name))
    """

    def __init__(self, folder: Path, pattern: str = "faults.yaml") -> None:
        self._folder, self._pattern = folder, pattern

    @cached_property
    def entries(self) -> dict[str, dict[str, str]]:
        files = sorted(self._folder.glob(self._pattern))
        return {key: entry for file in files for key, entry in resources.shipped_yaml(file).items()}

    def __call__(self, key: str, /, **values: object) -> Phrase:
        entry = self.entries[key]

        def filled(english: str) -> Phrase:
            return Phrase(english, {name: value for name, value in values.items() if "{" + name + "}" in english})

        remedy = filled(entry["remedy"]) if "remedy" in entry else ""
        return filled(entry["fault"])._replace(code=key.partition("/")[0], remedy=remedy)


fault = Faults(resources.PACKAGE, "*/faults.yaml")
"""A fault of the core. Each built-in material has its own."""


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; `width` is the length of what is there.

    `sheet` and `cell` are None, unless it is a `CellLocation`.
    """

    file: str
    line: int = 1
    column: int = 1
    width: int = 1

    @property
    def sheet(self) -> str | None:
        return None

    @property
    def cell(self) -> str | None:
        return None

    def __str__(self) -> str:
        return place_in(self.file, f":{self.line}:{self.column}")


class CellLocation(Location):
    """A cell of a workbook, whose `line` is its row. It unpacks into the same four fields as any location."""

    _sheet: str

    def __new__(cls, file: str, line: int = 1, column: int = 1, width: int = 1, sheet: str = "") -> Self:
        location = super().__new__(cls, file, line, column, width)
        location._sheet = sheet
        return location

    @property
    def sheet(self) -> str:
        return self._sheet

    @property
    def cell(self) -> str:
        """Its name in the sheet, such as C7."""
        letters, rest = "", self.column
        while rest > 0:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.line}"

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), "sheet": self.sheet, **changes})

    def __str__(self) -> str:
        return place_in(self.file, f":{self.sheet}!{self.cell}")

    def __repr__(self) -> str:
        return f"CellLocation({self.file!r}, {self.line}, {self.column}, {self.width}, sheet={self.sheet!r})"

    # A tuple compares its own fields alone, and would take C7 of two sheets for one place.

    def __hash__(self) -> int:
        return hash(_order(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Location) and _order(self) == _order(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: tuple[Any, ...]) -> bool:
        return _order(self) < _order(other)

    def __le__(self, other: tuple[Any, ...]) -> bool:
        return _order(self) <= _order(other)

    def __gt__(self, other: tuple[Any, ...]) -> bool:
        return _order(self) > _order(other)

    def __ge__(self, other: tuple[Any, ...]) -> bool:
        return _order(self) >= _order(other)


def _order(place: tuple[Any, ...]) -> tuple[Any, ...]:
    """What places are sorted by. A plain tuple of a location's first fields sorts as that location would."""
    if isinstance(place, Location):
        return place.file, place.sheet or "", place.line, place.column, place.width
    if not place:
        return ()
    file, *rest = place
    return file, "", *rest


class Problem:
    """Something that is wrong or doubtful in the input. `location` is None if no file is to blame.

    `what` and `advice` are put into words only when they are shown. `fault` and `remedy` are their English.
    """

    __slots__ = ("advice", "location", "what")
    _fields = ("location", "fault", "remedy")
    __match_args__ = ("location", "fault", "remedy")

    def __init__(self, location: Location | None, fault: Text, remedy: Text = "") -> None:
        self.location, self.what, self.advice = location, fault, remedy or _usual_remedy(fault)

    @property
    def code(self) -> str:
        """The stable name of the fault. One that a plugin gives as plain text has the code 'input'."""
        return _code_of(self.what)

    @property
    def arguments(self) -> Mapping[str, object]:
        return self.what.arguments if isinstance(self.what, Phrase) else {}

    @property
    def fault(self) -> str:
        return localise(self.what)

    @property
    def remedy(self) -> str:
        return localise(self.advice)

    @property
    def message(self) -> str:
        return self.message_in("en")

    def message_in(self, language: str) -> str:
        return f"{localise(self.what, language)} {localise(self.advice, language)}".strip()

    @property
    def text(self) -> Text:
        """Its place, fault and remedy, for any language."""
        message = sentences(self.what, self.advice)
        return join(": ", [str(self.location), message]) if self.location else message

    def at(self, location: Location | None) -> "Problem":
        """The same problem in another place."""
        return Problem(location, self.what, self.advice)

    def about(self, subject: Text) -> "Problem":
        """The same problem, with what it concerns said first."""
        fault = Phrase("{subject}: {fault}", {"subject": subject, "fault": self.what}, self.code)
        return Problem(self.location, fault, self.advice)

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message

    def __repr__(self) -> str:
        return f"Problem({self.location!r}, {self.fault!r}, {self.remedy!r})"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, tuple):
            return tuple(self) == other
        if not isinstance(other, Problem):
            return NotImplemented
        if isinstance(self.what, str) or isinstance(other.what, str):  # a program built it from words alone
            return tuple(self) == tuple(other)
        return (self.location, self.what, self.advice) == (other.location, other.what, other.advice)

    def __hash__(self) -> int:
        return hash(tuple(self))

    # Programs may treat a problem as the named tuple of `_fields`.

    def __iter__(self) -> Iterator[Any]:
        return iter((self.location, self.fault, self.remedy))

    def __len__(self) -> int:
        return len(self._fields)

    def __lt__(self, other: "Problem") -> bool:
        return tuple(self) < tuple(other)

    def __getitem__(self, index: int | slice) -> Any:
        return tuple(self)[index]

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def _replace(self, **changes: Any) -> "Problem":
        return Problem(**{"location": self.location, "fault": self.what, "remedy": self.advice, **changes})


def _code_of(fault: Text) -> str:
    return fault.code if isinstance(fault, Phrase) and fault.code else "input"


def _usual_remedy(fault: Text) -> Text:
    return fault.remedy if isinstance(fault, Phrase) else ""


class InputError(Exception):
    """Carries one or more problems to the caller that reports them."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, location: Location | None, fault: Text, remedy: Text = "") -> "InputError":
        return cls(Problem(location, fault, remedy))


class UnreadableError(ValueError):
    """A piece of text cannot be read. The caller knows where the text came from."""

    def __init__(self, fault: Text, remedy: Text = "") -> None:
        super().__init__(fault, remedy)
        self.fault = fault
        self.remedy = remedy or _usual_remedy(fault)
        self.code = _code_of(fault)

    def __str__(self) -> str:
        return self.at(None).message

    def at(self, location: Location | None, subject: Text = "") -> Problem:
        problem = Problem(location, self.fault, self.remedy)
        return problem.about(subject) if subject else problem


def quote(text: object) -> str:
    """Quote users' text for a message, cut to a readable length."""
    shown = str(text)
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:57]}...'"


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is probably a misspelling of."""
    import difflib
    import unicodedata

    names = {name.casefold(): name for name in known}
    matches = difflib.get_close_matches(unicodedata.normalize("NFKC", word[:100]).casefold(), names, n=1)
    return names[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str]) -> Text:
    """Name the nearest known word or, if none is near, list them."""
    names = list(dict.fromkeys(known))
    if names and all(map(word_for, names)):
        return _suggest_choice(word, names)
    if (meant := nearest(word, names)) is not None:
        return say("Did you mean {word}?", word=quote(meant))
    if not names:
        return say("Remove it.")
    listed = [name if len(name) <= 40 else f"{name[:37]}..." for name in names[:30]]
    return say("Use one of: {words}.", words=", ".join(listed + ["..."] * (len(names) > 30)))


def _suggest_choice(typed: str, names: list[str]) -> Text:
    """In Japanese, each name is followed by its word."""

    def glossed(name: str, shown: str) -> Text:
        return in_each_language({"en": shown, "ja": join("", [shown, " (", word_for(name) or name, ")"])})

    meanings = {spelling: name for name in names for spelling in (name, *spellings(name, typed))}
    if (meant := nearest(typed, meanings)) is not None:
        return say("Did you mean {word}?", word=glossed(meanings[meant], quote(meanings[meant])))
    return say("Use one of: {words}.", words=join(say(", "), [glossed(name, name) for name in names]))


def expect_catalogues(language: str) -> None:
    """Raise `InputError` if a catalogue of the language is broken. The error itself can be shown in that language."""
    if language == "en":
        return
    problems = [
        Problem(Location(str(each.path), each.line), fault("catalogue.unreadable", reason=each.reason))
        for each in translations(language).broken
    ]
    if problems:
        raise InputError(*problems)
