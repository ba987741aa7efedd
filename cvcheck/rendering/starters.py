"""What `cvcheck init` writes for a material class, as YAML or as the sheets of a workbook."""

import io
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from cvcheck.base.display import width_of
from cvcheck.base.files import MAIN_SHEET
from cvcheck.base.language import Text, join, localise, say, sentences
from cvcheck.model.exhibits import Arrow, Label, Rectangle
from cvcheck.model.extension import (
    CHOICES_SHEET,
    KEY_LIST_SHEET,
    ExampleWorkbook,
    JobSheet,
    KeySheet,
    MaterialClass,
    Sketch,
    starter_in,
)
from cvcheck.model.joints import Holder
from cvcheck.model.rules import Program
from cvcheck.parsing.keywords import description_of, read_flag, required_by, types_of
from cvcheck.parsing.schema import inline
from cvcheck.parsing.units import HELD_UNITS
from cvcheck.parsing.yaml_tree import parse
from cvcheck.rendering.xlsx import LONGEST_LIST, MOST_ROWS, Book, CellValue, column_width, write_cell
from cvcheck.specifications.joint_schemas import holder_schema, joint_schema, top_schema
from cvcheck.specifications.keys import ANY_NUMBER, LOAD, Key, KeyIndex, keys_of

_COMMON_KEYS = ("id", "title", "material_class")
_COMMENT_COLUMN = 28
_JOINTS = {"en": "Joints", "ja": "継手"}
_FLAG_WORDS = {True: {"en": "yes", "ja": "はい"}, False: {"en": "no", "ja": "いいえ"}}
_QUANTITY = re.compile(r"(?P<number>-?\d+(\.\d+)?(e-?\d+)?)( (?P<unit>\S+))?")
_PROJECT: dict[str, tuple[Text, Text]] = {
    "cvcheck": ("1", say("The version of the format. Leave it as it is.")),
    "project.name": (say("Made-up example"), say("The name of the job. This and the next five fill the title block.")),
    "project.hull_number": ("", ""),
    "project.client": ("", ""),
    "project.company": ("", ""),
    "project.document": ("CALC-0001", ""),
    "project.revision": ("A", ""),
    "review_file": ("", say("The checklist that the reviewer answers, such as review.xlsx in this folder.")),
    "attachments.1.file": ("", say("A drawing or a test report for the package, such as plan.pdf in this folder.")),
    "attachments.1.title": ("", say("What that file is.")),
}
"""The example and the help of each key. With no help, it has the schema's."""
_MADE_UP = say("Every name and number in this workbook is made up. Replace each with your own, on every sheet.")
_ROW_FOR_EACH_LOAD = say(
    "On the sheet {sheet}, each load has a row. For a joint's further loads, leave the joint's own cells empty.",
    sheet=_JOINTS,
)
_ROW_FOR_EACH_JOINT = say("Fill in the other tables first. The sheet {sheet} then offers their names.", sheet=_JOINTS)
_TYPING_ADVICE = (
    say("Type numbers in the unit of the heading, or change the unit there. Select a cell to see its help."),
    say("Save the workbook, then run 'cvcheck check' on it."),
)
_SETTING = say("Tells cvcheck how to read this workbook. Change it only if you rename a sheet.")
_MOST_NAMES = 1000
_SKETCH_SIZE = (940, 310)
_FONTS = {"en": "Calibri", "ja": "Yu Gothic"}
_COLUMNS_ON_A_PAGE = 18
# Excel's limits, in characters.
_LONGEST_PROMPT_TITLE = 32
_LONGEST_PROMPT = 255


# YAML for a material class that brings no starter, made from its schema.
#
# Each value is left empty, which fits no type of field, so the file is refused until the user has filled it in.


def starter_from(schema: Mapping[str, Any], language: str = "en") -> str:
    """A class's own keys as YAML. Those that are optional are commented out."""
    return "".join(f"{line}\n" for line in _yaml_keys(inline(schema), language, _COMMON_KEYS))


def _yaml_keys(
    schema: Mapping[str, Any], language: str, omitted: Collection[str] = (), *, at_least_one: bool = False
) -> Iterator[str]:
    """With `at_least_one`, the first key stands in where none is required: a list's dash needs a key beside it."""
    properties = {key: inner for key, inner in _declared(schema).items() if key not in omitted}
    wanted = [key for key in properties if key in required_by(schema)]
    if at_least_one and not wanted:
        wanted = list(properties)[:1]
    for key in wanted:
        yield from _yaml_key(key, properties[key], language)
    for key in properties:
        if key not in wanted:
            yield from (f"# {line}" for line in _yaml_key(key, properties[key], language))


def _declared(schema: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    properties: dict[str, Mapping[str, Any]] = {}
    for part in (schema, *schema.get("allOf", [])):
        for key, inner in part.get("properties", {}).items():
            if inner is not False:
                properties.setdefault(key, inner if isinstance(inner, Mapping) else {})
    return properties


def _yaml_key(key: str, schema: Mapping[str, Any], language: str) -> Iterator[str]:
    yield _with_help(f"{key}:", schema, language)
    if "string" not in types_of(schema):
        items = schema.get("items")
        inner = (
            _yaml_item(items, language)
            if isinstance(items, Mapping)
            else _yaml_keys(schema, language, at_least_one=True)
        )
        yield from (f"  {line}" for line in inner)


def _yaml_item(schema: Mapping[str, Any], language: str) -> Iterator[str]:
    lines = [] if "string" in types_of(schema) else list(_yaml_keys(schema, language, at_least_one=True))
    if not lines:
        yield _with_help("-", schema, language)
    for index, line in enumerate(lines):
        yield f"  {line}" if index else f"- {line}"


def _with_help(start: str, schema: Mapping[str, Any], language: str) -> str:
    about = localise(description_of(schema), language).strip()
    hint = _hint(schema)
    if about and hint and not about.endswith((".", "。")):
        about += "."
    words = " ".join(localise(sentences(about, hint), language).split())
    return f"{start:<{_COMMENT_COLUMN}}  # {words}" if words else start


def _hint(schema: Mapping[str, Any]) -> Text:
    kind = schema.get("x-read")
    if "enum" in schema:
        return say("Use one of: {words}.", words=", ".join(map(str, schema["enum"])))
    if kind in HELD_UNITS:
        return say("Use a unit such as {units}.", units=HELD_UNITS[kind])
    if kind == "flag":
        return say("Write true or false.")
    return ""


# A workbook. What is on each sheet comes from the schema, the rules in force and the class's example.


def starter_workbook(material: MaterialClass, program: Program, language: str) -> tuple[bytes, list[str]]:
    """The workbook, and the headings that it leaves to the user to fill in."""
    book = Book(font=_FONTS[language])
    entries = _Composer(material, program, _Writer(book, language)).write()
    # A company's field, or a key of a class that offers no example.
    lent = {name for holder in material.holders for name in holder.lends} & {e.key.path for e in entries if e.values[0]}
    empty = [entry for entry in entries if entry.values[0] == "" and entry.key.path not in lent]
    unfilled = [entry.label for entry in empty if entry.key.required]
    return book.finish(), unfilled


class _Entry(NamedTuple):
    """A place to type: a column of the schedule, or a row of a sheet of keys and values."""

    key: Key
    label: str
    """The heading, or the key in column A."""
    title: str
    help: str
    choices: tuple[str, ...]
    values: tuple[CellValue, ...]
    """The example, with '' for an empty cell."""
    names_on: str = ""
    """The sheet whose first column has the names that it can take."""
    is_setting: bool = False


class _Composer:
    """Decides what each sheet says. The writer decides how it looks."""

    def __init__(self, material: MaterialClass, program: Program, writer: "_Writer") -> None:
        self.material, self.program, self.writer, self.language = material, program, writer, writer.language
        self.index = KeyIndex(keys_of(joint_schema(material, program), program))

    def write(self) -> list[_Entry]:
        """Write every sheet, and return the places to type that describe a joint."""
        example = _example_of(self.material, self.program, self.language)
        tables = {sheet.table: self._text(sheet.name) for sheet in example.sheets if isinstance(sheet, JobSheet)}
        settings = {f"{table}.file": name for table, name in tables.items()}
        rows = [{**row, "material_class": self.material.name} if "id" in row else row for row in example.rows]
        columns = [self._column(self.index, key, rows, example.help) for key in self._column_keys(example)]
        if tables:  # they belong to one class, so its name needs no column
            columns = [column for column in columns if column.key.path != "material_class"]
            settings["defaults.material_class"] = self.material.name
        named = {each.key: tables.get(each.table.key, "") for each in self.material.holders if each.table}
        columns = [column._replace(names_on=named.get(column.key.path, "")) for column in columns]
        self._project(settings, _ROW_FOR_EACH_JOINT if tables else _ROW_FOR_EACH_LOAD)
        self.writer.schedule(self._text(_JOINTS), columns)
        if example.sketch:
            self.writer.picture(self._text(say("Axes")), _draw(example.sketch, self.language))
        held: list[_Entry] = []
        for sheet in example.sheets:
            if isinstance(sheet, KeySheet):
                held += self._held(sheet)
            elif isinstance(sheet, JobSheet):
                held += self._job_table(sheet, named)
            else:
                self._grid(sheet.name, sheet.headings, sheet.rows)
        self._key_list({column.key.path for column in columns})
        self.writer.long_lists()
        return [*columns, *held]

    def _text(self, text: Text) -> str:
        return localise(text, self.language)

    def _column_keys(self, example: ExampleWorkbook) -> list[Key]:
        """The example's columns, what is required and the company's fields: first the joint's, then the load's."""
        fields = [*self.program.fields_per(""), *(f"load.{name}" for name in self.program.fields_per("load"))]
        required = [key.path for key in self.index.keys if key.required]
        has_columns_within = {path.partition(".")[0] for path in example.columns if "." in path}
        required = [path for path in required if path not in has_columns_within]  # a file, or else its contents
        unguided = [] if example.columns else [key.path for key in self.index.keys if not key.is_pattern]
        paths = dict.fromkeys(["id", "title", "material_class", *example.columns, *required, *unguided, *fields])
        keys = [key for path in paths if (key := self.index.find(path))]
        if (
            example.columns
            and LOAD not in has_columns_within
            and "loads" not in self.material.schema.get("required", ())
        ):
            keys = [key for key in keys if not key.is_of_load]  # the class works the loads out
        return sorted(keys, key=lambda key: key.is_of_load)

    def _column(
        self, index: KeyIndex, key: Key, rows: Sequence[Mapping[str, Text]], help: Mapping[str, Text]
    ) -> _Entry:
        typed = [self._text(row.get(key.path, "")) for row in rows]
        if key.path == "material_class":
            key = key._replace(choices=(self.material.name,))
        key = key._replace(description=help.get(key.path) or key.description)
        return self._entry(key, index.name_of(key, self.language), typed)

    def _entry(self, key: Key, name: str, typed: Sequence[str]) -> _Entry:
        units = [found["unit"] for each in typed if (found := _QUANTITY.fullmatch(each)) and found["unit"]]
        unit = units[0] if units and key.unit else key.unit
        return _Entry(
            key=key,
            label=f"{name} ({unit})" if unit else name,
            title=self._text(key.title),
            help=self._text(key.description),
            choices=self._choices(key),
            values=tuple(self._value(key, unit, each) for each in typed),
        )

    def _choices(self, key: Key) -> tuple[str, ...]:
        if key.kind == "flag":
            return tuple(self._text(word) for word in _FLAG_WORDS.values())
        return tuple(self._choice(key, choice) for choice in key.choices)

    def _choice(self, key: Key, choice: str) -> str:
        """As the report prints it. English keeps the word that the manual and the help use."""
        if self.language == "en" or key.path == "material_class":
            return choice
        return self._text(self.program.word(choice))

    def _value(self, key: Key, unit: str, typed: str) -> CellValue:
        if typed and key.kind == "flag":
            return self._text(_FLAG_WORDS[read_flag(typed)])
        if typed in key.choices:
            return self._choice(key, typed)
        found = _QUANTITY.fullmatch(typed)
        return float(found["number"]) if key.kind and found and (found["unit"] or "") == unit else typed

    def _project(self, settings: Mapping[str, str], layout: Text) -> None:
        index = KeyIndex(keys_of(top_schema([self.material])))
        entries = []
        for path, (value, help) in {**_PROJECT, **{path: (each, _SETTING) for path, each in settings.items()}}.items():
            key = index.find(path) or index.keys[0]._replace(path=path, title="", kind="")
            entry = self._column(index, key, [{path: value}], {path: help})
            entries.append(entry._replace(is_setting=path in (MAIN_SHEET, *settings)))
        self.writer.form(MAIN_SHEET, entries, list(map(self._text, (_MADE_UP, layout, *_TYPING_ADVICE))))

    def _job_table(self, sheet: JobSheet, named: Mapping[str, str]) -> list[_Entry]:
        holder = next(
            each
            for each in self.material.holders
            for table in (each.table, each.rows)
            if table and table.key == sheet.table
        )
        own_rows = holder.rows if holder.rows and holder.rows.key == sheet.table else None
        fields = {} if own_rows else self.program.fields_per(holder.key)
        index = KeyIndex(keys_of(inline(own_rows.schema())) if own_rows and own_rows.schema else self._keys_of(holder))
        rows = [dict(zip(sheet.columns, row, strict=False)) for row in sheet.rows]
        help = {**sheet.columns, **{name: field.title for name, field in fields.items()}}
        columns = [self._column(index, key, rows, help) for path in help if (key := index.find(path))]
        if own_rows:
            columns = [
                each._replace(names_on=named[holder.key]) if each.key.path == own_rows.by else each for each in columns
            ]
        self.writer.schedule(self._text(sheet.name), columns)
        return columns

    def _keys_of(self, holder: Holder) -> list[Key]:
        return keys_of(holder_schema(holder, self.program.fields_per(holder.key).values()))

    def _held(self, sheet: KeySheet) -> list[_Entry]:
        holder = next(each for each in self.material.holders if each.key == sheet.holder)
        fields = self.program.fields_per(holder.key)
        index = KeyIndex(
            key._replace(title=fields[key.path].title, description="") if key.path in fields else key
            for key in self._keys_of(holder)
        )
        advice = [
            say("These values are made up. Replace each with your own."),
            say("For another one, copy this sheet, and type the copy's name on the sheet {sheet}.", sheet=_JOINTS),
            say("A copy still names the same sheets of test results. Give it its own."),
        ]
        values = {**sheet.values, **dict.fromkeys(fields, "")}
        entries = [
            self._entry(key, path, [self._text(value)]) for path, value in values.items() if (key := index.find(path))
        ]
        self.writer.form(self._text(sheet.name), entries, list(map(self._text, advice)))
        return entries

    def _grid(self, name: Text, headings: Sequence[Text], rows: Sequence[Sequence[Text | float]]) -> None:
        cells = [[cell if isinstance(cell, int | float) else self._text(cell) for cell in row] for row in rows]
        self.writer.grid(self._text(name), list(map(self._text, headings)), cells)

    def _key_list(self, shown: set[str]) -> None:
        headings = (say("Heading to copy, to add a column"), say("Key"), say("Choices"), say("What it is"))
        rows = []
        # Deep in a key that takes a plain value, other keys only repeat those above it.
        covered = tuple(f"{key.path}." for key in self.index.keys if len(key.parts) > 2)
        for key in sorted(self.index.keys, key=lambda each: len(each.parts) - each.is_of_load):
            if key.path not in shown and not key.path.startswith(covered):
                name = ".".join("1" if part == ANY_NUMBER else part for part in key.parts) if key.is_pattern else ""
                entry = self._entry(key, name or self.index.name_of(key, self.language), [])
                rows.append((entry.label, key.path, join(say(", "), entry.choices), entry.help))
        self._grid(KEY_LIST_SHEET, headings, rows)


def _example_of(material: MaterialClass, program: Program, language: str) -> ExampleWorkbook:
    """The class's own example, or else its YAML starter laid out as a schedule."""
    if (example := material.example) is not None:
        used = {path.partition(".")[0] for path in example.columns}
        taken = used & set(material.schema.get("properties", ())) & set(program.fields_per(""))
        needs_loads = LOAD not in used and any(field.required for field in program.fields_per(LOAD).values())
        if not (taken or needs_loads):  # by a company's fields
            return example
    if not material.starter:
        return ExampleWorkbook(columns=(), rows=[{"id": "J-01"}])
    starter = parse(starter_in(material.starter, language), material.name, [])
    joint: dict[str, Any] = dict(starter) if isinstance(starter, Mapping) else {}
    loads = joint.get("loads")
    rows: list[dict[str, Text]] = [{}]
    if isinstance(loads, list) and loads and all(isinstance(load, Mapping) for load in loads):
        rows = [dict(_cells(load, (LOAD,))) for load in joint.pop("loads")]
    rows[0] = {"id": "J-01", "title": say("Made-up example"), **dict(_cells(joint, ())), **rows[0]}
    return ExampleWorkbook(columns=list(dict.fromkeys(path for row in rows for path in row)), rows=rows)


def _cells(value: object, parts: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    """Each single value in a tree, with its dotted path."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _cells(inner, (*parts, key))
    elif isinstance(value, list) and all(isinstance(item, str) for item in value):
        yield ".".join(parts), "\n".join(value)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _cells(item, (*parts, str(number)))
    else:
        yield ".".join(parts), "" if value is None else str(value)


def _draw(sketch: Sketch, language: str) -> bytes:
    """A PNG at twice the size, so that it stays sharp."""
    from PIL import Image, ImageDraw, ImageFont

    from cvcheck.rendering.report.fonts import JAPANESE

    def pixel(x: float, y: float) -> tuple[float, float]:
        return 2 * x, 2 * (_SKETCH_SIZE[1] - y)

    image = Image.new("RGB", (2 * _SKETCH_SIZE[0], 2 * _SKETCH_SIZE[1]), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype(str(JAPANESE.path), 32)
    for shape in sketch:
        match shape:
            case Rectangle((x, y), width, height, shaded):
                corners = [pixel(x - width / 2, y + height / 2), pixel(x + width / 2, y - height / 2)]
                pen.rectangle(corners, "#F4B183" if shaded else "#F2F2F2", "#7F7F7F", 2)
            case Arrow(start, (x, y), label):
                dx, dy = ((end - begin) / math.dist(start, (x, y)) for begin, end in zip(start, (x, y), strict=True))
                barbs = [pixel(x - 11 * dx + side * dy, y - 11 * dy - side * dx) for side in (-4, 4)]
                pen.line([pixel(*start), pixel(x - 5 * dx, y - 5 * dy)], "#1F4E79", 4)
                pen.polygon([pixel(x, y), *barbs], "#1F4E79")
                pen.text(pixel(x + 13 * dx, y + 13 * dy), localise(label, language), "#1F4E79", font, "mm")
            case Label(at, text):
                pen.text(pixel(*at), localise(text, language), "black", font, "mm")
    image.save(png := io.BytesIO(), "PNG", dpi=(192, 192))
    return png.getvalue()


class _Writer:
    def __init__(self, book: Book, language: str) -> None:
        self.book, self.language = book, language
        self.lists: list[Sequence[str]] = []
        ruled = {"border": 1, "border_color": "#A6A6A6"}
        heading = {**ruled, "bold": True, "text_wrap": True, "valign": "vcenter"}
        self.heading = book.style(**heading, bg_color="#DDEBF7")
        self.load_heading = book.style(**heading, bg_color="#E2EFDA")
        self.text = book.style(num_format="@")  # or Excel makes 010 a number, and 1-2 a date
        self.wrapped = book.style(text_wrap=True, valign="top")
        self.help = book.style(text_wrap=True, valign="top", font_color="#595959")
        self.setting = book.style(valign="top", align="left", font_color="#595959")
        self.advice = book.style(font_color="#9C3400")
        box = {**ruled, "bg_color": "#FFFBE6", "align": "left", "valign": "top"}
        self.number_box, self.text_box = book.style(**box), book.style(**box, num_format="@")

    def form(self, name: str, entries: Sequence[_Entry], advice: Sequence[str]) -> None:
        """A sheet of keys and values."""
        sheet = self.book.sheet(name)
        sheet.fit_to_pages(1, 0)
        sheet.set_column(0, 0, column_width((entry.label for entry in entries), 24, 44))
        sheet.set_column(1, 1, 34)
        # Beside the value is the title where column A has the key. Otherwise the help comes first, and then the key.
        by_key = all(entry.label.startswith(entry.key.path) for entry in entries)
        beside = [(entry.title, entry.help) if by_key else (entry.help, entry.key.path) for entry in entries]
        for column in (0, 1):
            sheet.set_column(2 + column, 2 + column, column_width((each[column] for each in beside), 16, 90))
        for row, entry in enumerate(entries):
            box = self.number_box if entry.key.kind else self.text_box
            write_cell(sheet, row, 0, entry.label, self.help if entry.is_setting else self.wrapped)
            write_cell(sheet, row, 1, entry.values[0], self.setting if entry.is_setting else box)
            for column, text in enumerate(beside[row], 2):
                write_cell(sheet, row, column, text, self.help)
            if entry.choices:
                sheet.data_validation(row, 1, row, 1, self._validation(entry))
        for row, line in enumerate(advice, len(entries) + 1):
            write_cell(sheet, row, 0, f"# {line}", self.advice)

    def schedule(self, name: str, columns: Sequence[_Entry]) -> None:
        sheet = self.book.sheet(name)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(math.ceil(len(columns) / _COLUMNS_ON_A_PAGE), 0)
        sheet.set_row(0, 54)
        for column, entry in enumerate(columns):
            style = None if entry.key.kind else self.text
            in_two_lines = min(max(width_of(entry.label) // 2 + 4, 10), 22)
            longest_word = max(map(len, entry.label.split()))
            width = column_width([*entry.values, *entry.choices], max(in_two_lines, longest_word + 2), 36)
            sheet.set_column(column, column, width, style)
            write_cell(sheet, 0, column, entry.label, self.load_heading if entry.key.is_of_load else self.heading)
            sheet.write_comment(0, column, f"{entry.key.path}\n{entry.help}", {"x_scale": 2.4, "y_scale": 1.4})
            sheet.data_validation(1, column, MOST_ROWS - 1, column, self._validation(entry))
            for row, value in enumerate(entry.values, 1):
                if value != "":
                    write_cell(sheet, row, column, value, style)

    def picture(self, name: str, png: bytes) -> None:
        sheet = self.book.sheet(name)
        sheet.fit_to_pages(1, 1)
        sheet.hide_gridlines(2)
        sheet.set_column_pixels(0, 0, _SKETCH_SIZE[0] + 10)  # over several cells, the font would stretch it
        sheet.set_row_pixels(0, _SKETCH_SIZE[1] + 10)
        sheet.insert_image(0, 0, "sketch.png", {"image_data": io.BytesIO(png), "description": name})

    def grid(self, name: str, headings: Sequence[str], rows: Sequence[Sequence[CellValue]]) -> None:
        """A sheet with a row of headings."""
        sheet = self.book.sheet(name)
        sheet.fit_to_pages(1, 0)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        for column, heading in enumerate(headings):
            sheet.set_column(column, column, column_width([heading, *(row[column] for row in rows)], 10, 100))
            write_cell(sheet, 0, column, heading, self.heading)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                write_cell(sheet, row, column, value, self.wrapped)

    def long_lists(self) -> None:
        """The choices that do not fit in a drop-down list's own text, a list to a row."""
        if self.lists:
            sheet = self.book.hidden_sheet(CHOICES_SHEET)
            for row, choices in enumerate(self.lists):
                for column, choice in enumerate(choices):
                    write_cell(sheet, row, column, choice)

    def _validation(self, entry: _Entry) -> dict[str, object]:
        prompt = {
            "input_title": (entry.title or entry.key.path)[:_LONGEST_PROMPT_TITLE],
            "input_message": (entry.help or entry.key.path)[:_LONGEST_PROMPT],
        }
        refusal = localise(say("Choose a value from the list."), self.language)
        if entry.names_on:
            # Down to the last name, past any gap. It hangs from the heading, so that any other row may be deleted.
            sheet = "'{}'".format(entry.names_on.replace("'", "''"))
            cells = f"{sheet}!$A$1:$A${_MOST_NAMES}"
            source = f'=OFFSET({sheet}!$A$1,1,0,MAX(1,SUMPRODUCT(MAX(({cells}<>"")*ROW({cells})))-1),1)'
            return {"validate": "list", "source": source, "error_type": "warning", "error_message": refusal, **prompt}
        if not entry.choices or entry.key.is_list:
            return {"validate": "any", **prompt}
        return {"validate": "list", "source": self._source(entry.choices), "error_message": refusal, **prompt}

    def _source(self, choices: Sequence[str]) -> list[str] | str:
        is_plain = not any(mark in choice for choice in choices for mark in ',"=')
        if is_plain and len(",".join(choices)) <= LONGEST_LIST:
            return list(choices)
        from xlsxwriter.utility import xl_range_abs

        row = len(self.lists)
        self.lists.append(choices)
        return f"={CHOICES_SHEET}!{xl_range_abs(row, 0, row, len(choices) - 1)}"
