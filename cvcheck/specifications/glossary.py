"""Messages in the words of a sheet.

A message quotes a key as 'key' or 'key: value'. Where its place is in a workbook or a schedule, the quote becomes the
heading that the reader sees, and the word to type under it. The user's own text is never reworded.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from cvcheck.base.files import MAIN_SHEET, Files, sheets_named
from cvcheck.base.language import Joined, Phrase, Text, in_each_language, localise, say, sentences, word_for
from cvcheck.base.problems import Location, Problem
from cvcheck.model.results import Check
from cvcheck.model.runs import Result

if TYPE_CHECKING:
    from cvcheck.specifications.keys import KeyIndex

_QUOTE = re.compile(r"( ?)'(?!cvcheck)([a-z][a-z_.]*)(?:: (?:\{\{(\w): ([^']*)\}\}|\[?([^']*?)\]?))?'( ?)")
"""As in 'with', 'force: {{y: 5 N}}' and 'ignore: [{name}]', with the spaces that Japanese does not keep."""
_SETTINGS: dict[str, Text] = {
    **{name: name for name in ("ignore", "range", "decimal", "sheet")},
    "columns": say("columns.KEY"),
    "defaults": say("defaults.KEY"),
    "where": say("where.HEADING"),
}
"""What says how a table is read, as it is typed beside the table's `file`."""
_FLAGS = {"true": say("yes"), "false": say("no")}


class Label(NamedTuple):
    """A heading, or a key in column A with its `value`."""

    path: str
    typed: str
    value: str = ""


class Glossary:
    """A table with its `labels` by column, or a sheet of keys with them by row. `indexes` have what it could take."""

    def __init__(
        self, place: Location, indexes: Sequence["KeyIndex"], labels: Mapping[int, Label], *, is_table: bool
    ) -> None:
        self.place, self.indexes, self.labels, self.is_table = place, indexes, labels, is_table
        self.typed = {label.path: label.typed for label in labels.values()}
        self.paths = dict.fromkeys([*self.typed, *(key.path for index in indexes for key in index.keys)])

    def register(self, files: Files) -> None:
        _glossaries(files)[self.place.file, self.place.sheet] = self

    def name_of(self, path: str, language: str) -> str:
        """What the sheet calls a key, or could call it. A group of keys goes by its title, or by those that it has."""
        if path in self.typed:
            return self.typed[path]
        for index in self.indexes:
            for key in index.keys:
                if key.path == path:
                    return index.name_of(key, language)
                group = key.title.arguments.get("group") if isinstance(key.title, Phrase) else None
                if group and key.path.rpartition(".")[0] == path:
                    return localise(group, language)
        inner = [typed for each, typed in self.typed.items() if each.startswith(f"{path}.")]
        return " / ".join(inner[:2]) or path


def _glossaries(files: Files) -> dict[tuple[str, str | None], Glossary]:
    return files.once(("glossaries",), dict)


class _Voice(NamedTuple):
    """Rewords for a reader who looks at the key `context` in `here`. `book` has all the sheets of that file."""

    here: Glossary
    context: str
    book: tuple[Glossary, ...]
    choices: frozenset[str]
    """Words that are quoted as something to type, though a key may have the same name."""
    written: str | None = None
    """A rule's remedy before its gaps were filled: any other quote is the user's."""

    def reword(self, phrase: Phrase, pattern: str, language: str) -> str:
        pattern = _with_keys(phrase, pattern)
        if phrase.arguments.get("subject") == (name := self.context.rpartition(".")[2]):
            pattern = pattern.replace("{subject}", f"'{name}'")
        return self._pattern(pattern, language)

    @lru_cache(maxsize=1024)  # noqa: B019  (thousands of rows may have one remedy)
    def _pattern(self, pattern: str, language: str) -> str:
        return _QUOTE.sub(lambda found: self._reworded(found, language), pattern)

    def _reworded(self, found: re.Match[str], language: str) -> str:
        before, name, axis, along, value, after = found.groups("")
        meant = self.meaning(f"{name}.{axis}" if axis else name)
        if meant is None or not (self.written is None or re.search(f"'{name}[':]", self.written)):
            return found[0]
        glossary, path = meant
        holder, dot, last = path.rpartition(".")
        is_new_setting = last in _SETTINGS and path not in glossary.typed
        typed = (
            holder + dot + localise(_SETTINGS[last], language) if is_new_setting else glossary.name_of(path, language)
        )
        said: Text = say("'{heading}'", heading=_literal(typed))
        if glossary is not self.here and glossary.is_table:
            said = say("{heading} on the sheet '{sheet}'", heading=said, sheet=_literal(glossary.place.sheet or ""))
        if value := along or value:
            word = _FLAGS.get(value) or in_each_language({"en": value, "ja": word_for(value) or value})
            said = say("'{value}' under {heading}", value=word, heading=said)
        return localise(said, language) if language == "ja" else before + localise(said, language) + after

    @lru_cache(maxsize=1024)  # noqa: B019
    def meaning(self, name: str) -> tuple[Glossary, str] | None:
        """The sheet and key that a quoted name stands for, unless that is in doubt."""
        holder, dot, last = self.context.rpartition(".")
        if name in _SETTINGS and (
            f"{holder}.file" in self.here.paths or (last in _SETTINGS and not self.here.is_table)
        ):
            return self.here, holder + dot + name
        if name in _SETTINGS and self.here.is_table:
            mains = [each for each in self.book if sheets_named([each.place.sheet or ""], MAIN_SHEET)]
            if citing := _citing(self.here.place.sheet, self.book):
                return citing[0], citing[1].removesuffix("file") + name
            return (mains[0], name) if mains else None
        ranks = {} if name in self.choices else dict(self._candidates(name))
        best = [each for each, rank in ranks.items() if rank == max(ranks.values())]
        return best[0] if len(best) == 1 else None

    def _candidates(self, name: str) -> Iterator[tuple[tuple[Glossary, str], tuple[int, ...]]]:
        """The nearest to the context is best, then one that is in use, then one on this sheet, then the shortest."""
        for glossary in self.book:
            is_here = glossary is self.here
            for whole in glossary.paths if is_here else glossary.typed if glossary.is_table else ():
                before, found, _ = f".{whole}.".partition(f".{name}.")
                if found and ".N." not in before + "." and "*" not in before:
                    path = f"{before}.{name}"[1:]
                    holder = before[1:] + "."
                    nearness = len(before) if is_here and self.context.startswith(holder) else 0
                    is_used = any(f"{each}.".startswith(f"{path}.") for each in glossary.typed)
                    yield (glossary, path), (nearness, is_used, is_here, -path.count("."))

    def of(self, text: Text, rule: str = "") -> Text:
        """`rule` has the remedies of the rule file that the text may come from."""
        if isinstance(text, Phrase):
            return text._replace(reword=self.reword)
        if isinstance(text, Joined):
            return text._replace(texts=tuple(self.of(each, rule) for each in text.texts))
        if isinstance(text, str):
            return text
        voice = self._replace(written=rule)
        return in_each_language(
            {
                language: Phrase(_literal(each), {}, reword=voice.reword) if isinstance(each, str) else self.of(each)
                for language, each in text.items()
            }
        )

    def changed(self, text: Text, rule: str = "") -> Text:
        """The same object, if it quotes no key."""
        reworded = self.of(text, rule)
        return text if localise(reworded) == localise(text) else reworded

    def advice(self, remedy: Text, rule: str = "") -> Text:
        """The remedy and, if it asks for a row that a sheet of keys lacks, how to add one."""
        for found in _QUOTE.finditer(localise(remedy)):
            if (meant := self.meaning(found[2])) and not meant[0].is_table and meant[1] not in meant[0].typed:
                how = say(
                    "To give such a setting, add a row to the sheet '{sheet}', with its name in column A and its "
                    "value in B.",
                    sheet=meant[0].place.sheet,
                )
                return sentences(self.changed(remedy, rule), how)
        return self.changed(remedy, rule)


def _with_keys(phrase: Phrase, pattern: str) -> str:
    """The gap `keys` holds keys of ours. So do a fault's `key` and `companion`, unless the key is unknown."""
    for gap in ("keys", "key", "companion") if phrase.code and "unknown" not in phrase.code else ("keys",):
        if isinstance(key := phrase.arguments.get(gap), str):
            pattern = pattern.replace(f"{{{gap}}}", _literal(key))
    return pattern


def keys_quoted(fault: Text) -> list[str]:
    pattern = _with_keys(fault, fault.english) if isinstance(fault, Phrase) else ""
    return [found[2] for found in _QUOTE.finditer(pattern)]


def _literal(text: str) -> str:
    """As part of a pattern, in which braces mark gaps."""
    return text.replace("{", "{{").replace("}", "}}")


def _citing(sheet: str | None, book: Sequence[Glossary]) -> tuple[Glossary, str] | None:
    """The sheet of keys, and the key there, that names a sheet as its table."""
    for glossary in book:
        for label in glossary.labels.values():
            if sheet and label.path.endswith((".file", ".sheet")) and sheets_named([sheet], label.value):
                return glossary, label.path.rpartition(".")[0] + ".file"
    return None


def in_words_of_sheets(result: Result, files: Files) -> Result:
    """The result, with each message that has its place in a table or a sheet of keys reworded for it."""
    glossaries = _glossaries(files)
    if not glossaries:
        return result

    choices = frozenset(result.registry.classes if result.registry else ())

    def voice_at(place: Location | None) -> _Voice | None:
        if place is None:
            return None
        book = tuple(each for (file, _), each in glossaries.items() if file == place.file)
        if here := glossaries.get((place.file, place.sheet)):
            label = here.labels.get(place.column if here.is_table else place.line)
            return _Voice(here, label.path if label else "", book, choices)
        citing = _citing(place.sheet, book)
        return citing and _Voice(*citing, book, choices)

    def of_problem(problem: Problem) -> Problem:
        voice = voice_at(problem.location)
        return (
            Problem(problem.location, voice.changed(problem.what), voice.advice(problem.advice)) if voice else problem
        )

    def of_check(check: Check) -> Check:
        if check.status == "pass" or not (voice := voice_at(check.location)):
            return check
        rule = " ".join(text for remedy in check.definition.remedies for text in remedy.text.values())
        return check._replace(doubt=voice.changed(check.doubt), remedy=voice.advice(check.remedy, rule))

    specifications = [
        each._replace(joints=tuple(joint._replace(checks=tuple(map(of_check, joint.checks))) for joint in each.joints))
        for each in result.specifications
    ]
    return result._replace(specifications=tuple(specifications), problems=tuple(map(of_problem, result.problems)))
