"""Jinja templates to an HTML page, in one language."""

import base64
import html
import math
import re
from collections.abc import Mapping
from contextlib import ExitStack
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from cvcheck.base import resources
from cvcheck.base.display import percent, show, visible, width_of
from cvcheck.base.language import LANGUAGES, Phrase, Text, join, localise, pattern_of, say, status_word
from cvcheck.base.output import spoken
from cvcheck.base.problems import InputError, fault
from cvcheck.formulas.typeset import html_number, html_prose, html_symbol
from cvcheck.hooks.registry import blame
from cvcheck.model.exhibits import Bars, Chart, Drawing, Table
from cvcheck.model.runs import Result, title_block
from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.svg import bars_svg, chart_svg, drawing_svg, label
from cvcheck.rendering.text import warning_count
from cvcheck.version import __version__

_FONTS = "/*<fonts>*/"  # no escaped text can contain this

_LINE = 135  # how many characters of an exhibit's table fill a line
_IMAGES = {".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg"}


class Page(NamedTuple):
    """A rendered document, still without its fonts."""

    html: str
    characters: str
    faces: list[fonts.Face]
    warnings: list[str]

    def self_contained(self) -> str:
        return self._with("".join(fonts.embedded(face, self.characters) for face in self.faces))

    def with_font_files(self) -> str:
        return self._with("".join(face.css(face.path.as_uri(), self.characters) for face in self.faces))

    def _with(self, css: str) -> str:
        return self.html.replace(_FONTS, css, 1)


def render_page(template: str, result: Result, language: str, **context: Any) -> Page:
    """Render a template. Raises `InputError`, naming the plugin, if a plugin's template fails."""
    if language not in LANGUAGES:
        cause = fault("document.unknown-language", language=repr(language), languages=join(say(" or "), LANGUAGES))
        raise InputError.at(None, cause)
    overrides = result.registry.template_folders() if result.registry else []
    with ExitStack() as stack:
        if overrides:
            stack.enter_context(blame(", ".join(owner for owner, _ in overrides), say("rendering its templates")))
        for _, folder in overrides:
            if not folder.is_dir():
                raise FileNotFoundError(f"{folder} is not a folder")
        folders = [*(folder for _, folder in overrides), resources.TEMPLATES]
        environment = _environment(folders, language, _words(result))
        environment.globals["is_full"] = context.get("is_full", False)  # for the macros too
        rendered = environment.get_template(template).render(result=result, project=_project_of(result), **context)
    characters = "".join(sorted(set(html.unescape(rendered))))
    faces, missing = fonts.choose(characters)
    named = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing[:20])
    return Page(rendered, characters, faces, [spoken(fault("document.no-font", characters=named))] if missing else [])


def _words(result: Result) -> dict[str, Text]:
    """The words of all the material classes, for the filter `term`."""
    materials = result.registry.classes.values() if result.registry else ()
    return {name: word for material in materials for name, word in material.words.items()}


def _project_of(result: Result) -> dict[str, Any]:
    """The title block, with the revisions of all the files."""
    projects = [specification.project for specification in result.specifications]
    revisions = {tuple(sorted(row.items())): row for each in projects for row in each.get("revisions", ())}
    return {**title_block(result), "revisions": list(revisions.values())}


def _environment(folders: list[Path], language: str, words: Mapping[str, Text]) -> Environment:
    def finalize(value: object) -> object:
        """Whatever a template prints is put in the language, and kept as text."""
        if isinstance(value, Markup):
            return value
        return "" if value is None else visible(localise(value, language), keep="\n\t")

    def translate(english: str, /, **arguments: object) -> Phrase:
        return say(english, **arguments)

    def term(name: str) -> Text:
        return words.get(name, name)

    def prose(text: object) -> Markup:
        return Markup(html_prose(str(escape(finalize(text)))))

    def with_symbols(text: Text) -> object:
        """As `prose`, but what fills a phrase's gaps stays as it is: a file may be called t_1.csv."""
        if not isinstance(text, Phrase):
            return text
        gaps = {name: finalize(value) for name, value in text.arguments.items()}
        return prose(pattern_of(text, language)).format_map(gaps)

    def source(text: object) -> str:
        cited = localise(text, language)
        if language == "ja" and cited.startswith("["):
            cited = re.sub(r"ch\. (\d+)", r"第 \1 章", cited.replace("eq. ", "式 ").replace("Table ", "表 "))
        return cited

    def asset(name: str) -> str:
        """An image beside the templates, as a data URL."""
        path = next((folder / name for folder in folders if (folder / name).is_file()), folders[0] / name)
        return f"data:{_IMAGES[path.suffix.lower()]};base64,{base64.b64encode(path.read_bytes()).decode()}"

    def figure(exhibit: Chart | Bars | Drawing) -> Markup:
        if isinstance(exhibit, Drawing):
            return drawing_svg(exhibit, language)
        return bars_svg(exhibit, language) if isinstance(exhibit, Bars) else chart_svg(exhibit, language)

    def folded(table: Table) -> tuple[int, list[float]]:
        """In how many blocks a table's rows run side by side, and the width of each column of the page, in %."""
        widths = []
        for heading, *cells in zip_longest(table.headings, *table.rows, fillvalue=""):
            texts = (show(cell) if isinstance(cell, float) else localise(cell, language) for cell in cells)
            widths.append(3 + min(max(width_of(localise(heading, language)) * 0.65, *map(width_of, texts), 0), 45))
        most = (
            max(min(int(_LINE // (sum(widths) or 1)), len(table.rows) // 2), 1)
            if table.headings and table.rows[5:]
            else 1
        )
        blocks = math.ceil(len(table.rows) / math.ceil(len(table.rows) / most)) if table.rows else 1
        return blocks, [round(100 * each / sum(widths) / blocks, 2) for each in widths * blocks]

    environment = Environment(
        loader=FileSystemLoader(folders),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=finalize,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(_=translate, asset=asset, language=language, version=__version__)
    environment.globals.update(fonts=Markup(_FONTS), font_families=Markup(fonts.FAMILIES))
    environment.filters.update(
        prose=prose, source=source, figure=figure, folded=folded, percent=percent, term=term, status=status_word
    )
    environment.filters["warning_count"] = warning_count
    environment.filters["with_symbols"] = with_symbols
    environment.filters["cut"] = lambda text, longest: label(text, language, longest)
    environment.filters["localised"] = lambda text: localise(text, language)
    environment.filters["symbol"] = lambda symbol: Markup(html_symbol(symbol))
    environment.filters["number"] = lambda value, digits=5: Markup(
        html_number(value if isinstance(value, str) else show(value, digits))
    )
    environment.tests["chart"] = lambda exhibit: isinstance(exhibit, Chart)
    environment.tests["table"] = lambda exhibit: isinstance(exhibit, Table)
    return environment
