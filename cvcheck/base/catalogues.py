"""gettext catalogues: the program's own, and those that plugins bring. None is read until its language is used."""

import io
from functools import cache
from pathlib import Path
from string import Formatter
from typing import NamedTuple

from cvcheck.base import resources

DOMAIN = "cvcheck"


class BrokenCatalogue(NamedTuple):
    path: Path
    line: int
    reason: str


class Translations(NamedTuple):
    """`phrases` is keyed by the English, which for a plural is its singular."""

    phrases: dict[str, str]
    broken: tuple[BrokenCatalogue, ...]


_folders = [resources.LOCALES]


def add_folder(folder: Path) -> None:
    if folder not in _folders:
        _folders.append(folder)
        translations.cache_clear()
        translation.cache_clear()


def path_in(folder: Path, language: str) -> Path:
    return folder / language / "LC_MESSAGES" / f"{DOMAIN}.po"


@cache
def translations(language: str) -> Translations:
    """All that the catalogues hold. The program's own words come first, so no plugin can reword a verdict."""
    phrases: dict[str, str] = {}
    broken = []
    for folder in sorted(_folders, key=lambda each: not each.is_relative_to(resources.LOCALES.parent)):
        source = path_in(folder, language)
        path = source if source.exists() else source.with_suffix(".mo")
        if not folder.is_dir():
            broken.append(BrokenCatalogue(folder, 1, "no such folder"))
        elif path.exists():
            try:
                phrases = {**read(path), **phrases}
            except Exception as error:  # Babel's readers let through whatever a damaged file makes them trip on
                broken.append(BrokenCatalogue(path, getattr(error, "lineno", 0) + 1, str(error)))
    return Translations(phrases, tuple(broken))


def read(path: Path) -> dict[str, str]:
    """The finished translations of one file. Japanese has a single plural form, so the first is taken."""
    from babel.messages.mofile import read_mo
    from babel.messages.pofile import read_po

    stream = io.BytesIO(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    messages = read_po(stream, abort_invalid=True) if path.suffix == ".po" else read_mo(stream)
    phrases = {}
    for message in messages:
        english = message.id if isinstance(message.id, str) else message.id[0]
        translated = message.string[0] if isinstance(message.string, list | tuple) else message.string
        if english and translated and not message.fuzzy and not message.context:
            phrases[english] = translated
    return phrases


@cache
def translation(english: str, plural: str, language: str) -> str | None:
    """The phrase in `language`, or None if it has no translation with the same gaps."""
    translated = translations(language).phrases.get(english)
    if translated is None or gaps(translated) != gaps(plural or english):
        return None
    return translated


def gaps(pattern: str) -> set[tuple[str, str | None, str | None]] | None:
    """Each gap with its format and conversion, or None if the braces do not pair."""
    try:
        fields = list(Formatter().parse(pattern))
    except ValueError:
        return None
    return {(name, layout, conversion) for _, name, layout, conversion in fields if name is not None}
