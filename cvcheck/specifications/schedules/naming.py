"""Which key a heading names: by the specification's `columns`, or by the key's own path or title."""

from typing import NamedTuple

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Location, Problem, nearest, quote
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import fold, normalise
from cvcheck.specifications.schedules.vocabulary import Target, Vocabulary
from cvcheck.tables.headings import BRACKETED, heading

_LONGEST_HEADING = 300


class Meaning(NamedTuple):
    """A key, in each class that has it, and the unit that was written after its name."""

    targets: dict[str, Target]
    unit: str = ""

    @property
    def path(self) -> str:
        return next(iter(self.targets.values())).key.path


class Mapped(NamedTuple):
    """One entry of `columns`."""

    meaning: Meaning
    heading: str
    location: Location


class Naming:
    """Raises `InputError` if `columns` names a key that no class has."""

    def __init__(self, schedule: Fields, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.mapped: list[Mapped] = []
        self._passed_over = [*schedule.get("ignore", ()), *schedule.get("where", {})]
        problems = []
        for name, wanted in schedule.get("columns", {}).items():
            location = schedule.child("columns").at(name)
            if meaning := self.own_meaning(name):
                self.mapped.append(Mapped(meaning, wanted, location))
            else:
                problems.append(unknown_key(name, location, vocabulary))
        if problems:
            raise InputError(*problems, *vocabulary.failures)

    def own_meaning(self, text: str) -> Meaning | None:
        """The key whose path or title this is, with or without a unit."""
        if not text or len(text) > _LONGEST_HEADING:
            return None
        plain, parted = normalise(text), heading(text)
        readings = [(parted.name, parted.unit), (plain.removesuffix("%"), "%")]
        if brackets := list(BRACKETED.finditer(plain)):  # a title may have brackets of its own
            last = brackets[-1]
            readings.insert(0, (plain[: last.start()] + plain[last.end() :], last[1].strip()))
        whole = self.vocabulary.targets(plain)
        if whole and not any(target.key.path.endswith(")") for target in whole.values()):
            return Meaning(whole)
        for name, unit in readings:
            if targets := self.vocabulary.targets(name.strip()):
                return Meaning(targets, unit)
        return None

    def paths(self, text: str) -> list[str]:
        """The keys that a heading would fill."""
        mapped = [each.meaning.path for each in self.mapped if heading(text).matches(each.heading)]
        own = self.own_meaning(text)
        return mapped or ([own.path] if own else [])

    def knows(self, text: str) -> bool:
        return bool(self.paths(text)) or any(heading(text).matches(name) for name in self._passed_over)


def unknown_key(name: str, location: Location, vocabulary: Vocabulary) -> Problem:
    fault = coded("schedule.unknown-key", "No material class has the key {key}.", key=quote(name))
    remedy = hint(name, vocabulary) or say("Use a key that 'cvcheck schema' prints, with 'load.' before a load's.")
    return Problem(location, fault, remedy)


def hint(name: str, vocabulary: Vocabulary) -> Text:
    """What was probably meant, or ''."""
    names = vocabulary.names()
    inner = [each for each in names if fold(each).startswith(f"{fold(name)}.")]
    if choices := vocabulary.meanings(name) or inner:
        return say("Use one of: {words}.", words=", ".join(choices[:8]))
    meant = nearest(name, names)
    return say("Did you mean {word}?", word=quote(meant)) if meant else ""
