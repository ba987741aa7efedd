"""Bring the translation catalogues up to date with the source, and list what has no translation.

    python -m tests.catalogues [TRANSLATIONS.json ...]

Each JSON file maps English phrases (for a plural, its singular) to Japanese. It fills in only what is untranslated,
unless `--replace` is given.
"""

import ast
import json
import sys
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from cvcheck.base import language, resources
from cvcheck.base.problems import Faults
from cvcheck.parsing.keywords import description_of, message_of, title_of

LANGUAGE = "ja"
PACKAGE = resources.LOCALES.parent
_KEYWORDS = {"say": (1,), "say_count": (1, 2), "coded": (2,), "_": (1,)}
_HEADER = """msgid ""
msgstr ""
"Language: ja\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Content-Transfer-Encoding: 8bit\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

"""


class Use(NamedTuple):
    english: str
    plural: str
    folder: Path


def _python(stream, keywords, comment_tags, options):
    """An extraction method for Babel, whose own for Python misreads nested calls and f-strings among the arguments."""
    for node in ast.walk(ast.parse(stream.read())):
        if isinstance(node, ast.Call) and (name := called(node)) in keywords:
            texts = tuple(each.value if isinstance(each, ast.Constant) else None for each in node.args)
            yield node.lineno, name, texts, []


def called(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _uses_in(path: Path, method, folder: Path) -> Iterator[Use]:
    for _line, message, _comments, _context in extract_from_file(method, path, _KEYWORDS, options={"silent": "false"}):
        yield Use(message, "", folder) if isinstance(message, str) else Use(message[0], message[1], folder)


def folder_for(path: Path) -> Path:
    """A built-in material that registers catalogues keeps its own words. All others are the core's."""
    for material in (PACKAGE / "materials").iterdir():
        entry = material / "__init__.py"
        if material in path.parents and entry.exists() and "cvcheck_catalogues" in entry.read_text("utf-8"):
            return material / "locales"
    return resources.LOCALES


def schema_phrases(node):
    """Each `x-message`, `description` and `title` of a schema's keys."""
    if isinstance(node, list):
        for each in node:
            yield from schema_phrases(each)
    elif isinstance(node, dict):
        if "x-message" in node:
            yield from message_of(node["x-message"], "")
        if isinstance(node.get("description"), str) and "$schema" not in node:
            yield description_of(node)
        if isinstance(node.get("title"), str) and "$schema" not in node:
            yield title_of(node)
        yield from schema_phrases(list(node.values()))


def uses() -> Iterator[Use]:
    for path in sorted(PACKAGE.rglob("*.py")):
        yield from _uses_in(path, _python, folder_for(path))
    for path in sorted(PACKAGE.rglob("faults.yaml")):
        for entry in Faults(path.parent).entries.values():
            yield from (Use(english, "", folder_for(path)) for english in entry.values())
    for path in sorted(resources.SCHEMAS.glob("*.json")):
        material = path.name.removesuffix(".schema.json").replace("-", "_")
        folder = folder_for(PACKAGE / "materials" / material / path.name)
        yield from (Use(phrase.english, "", folder) for phrase in schema_phrases(json.loads(path.read_bytes())))
    for path in sorted([*resources.TEMPLATES.rglob("*.html"), *resources.TEMPLATES.rglob("*.css")]):
        yield from _uses_in(path, "jinja2.ext:babel_extract", resources.LOCALES)
    for path in sorted((PACKAGE / "materials").rglob("*.html")):
        yield from _uses_in(path, "jinja2.ext:babel_extract", folder_for(path))


def wanted() -> dict[Path, dict[str, str]]:
    """For each folder of catalogues, its phrases and their plurals. A phrase that the core uses is the core's."""
    found: dict[Path, dict[str, str]] = defaultdict(dict)
    for use in sorted(uses(), key=lambda each: each.folder != resources.LOCALES):
        phrases = found[resources.LOCALES if use.english in found[resources.LOCALES] else use.folder]
        phrases[use.english] = use.plural or phrases.get(use.english, "")
    return found


def files() -> list[Path]:
    return sorted(PACKAGE.glob(f"**/locales/{LANGUAGE}/LC_MESSAGES/{language.DOMAIN}.po"))


def _write(path: Path, phrases: dict[str, str], translated: dict[str, str]) -> None:
    catalogue = Catalog(locale=LANGUAGE)
    for english, plural in sorted(phrases.items()):
        text = translated.get(english, "")
        message = catalogue.add((english, plural), (text,)) if plural else catalogue.add(english, text)
        message.flags.discard("python-format")  # a per cent sign is only ever a per cent sign
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        stream.write(_HEADER.encode())
        write_po(stream, catalogue, width=0, no_location=True, omit_header=True)


def update(offered: dict[str, str], *, replace: bool = False) -> list[str]:
    """Rewrite every catalogue, and return the phrases that have no translation with the right gaps."""
    existing = {english: text for path in files() for english, text in language.read_catalogue(path).items()}
    sources = (offered, existing) if replace else (existing, offered)
    by_folder = wanted()
    for path in files():
        by_folder.setdefault(path.parents[2], {})
    missing = []
    for folder, phrases in by_folder.items():
        translated = {}
        for english, plural in phrases.items():
            candidates = [source[english] for source in sources if source.get(english)]
            if fitting := [each for each in candidates if language.gaps(each) == language.gaps(plural or english)]:
                translated[english] = fitting[0]
            else:
                missing.append(english)
        _write(language.path_in(folder, LANGUAGE), phrases, translated)
    return sorted(set(missing))


def main() -> int:
    parser = ArgumentParser(prog="python -m tests.catalogues", description=__doc__.splitlines()[0])
    parser.add_argument("translations", nargs="*", type=Path, help="JSON files of English to Japanese")
    parser.add_argument("--replace", action="store_true", help="let them replace existing translations")
    options = parser.parse_args()
    offered = {}
    for path in options.translations:
        offered.update(json.loads(path.read_bytes()))
    missing = update(offered, replace=options.replace)
    for english in missing:
        print(json.dumps(english, ensure_ascii=False))
    print(f"Untranslated: {len(missing)}", file=sys.stderr)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
