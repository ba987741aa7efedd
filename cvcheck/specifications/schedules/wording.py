"""The faults of a joint's tree, as someone who is looking at a sheet needs them: at a cell, under a heading."""

from cvcheck.base.language import Phrase, Text, coded, say, sentences
from cvcheck.base.problems import Location, Problem, quote
from cvcheck.parsing.fields import Items, Map, MissingKey, locate
from cvcheck.specifications.keys import LOAD
from cvcheck.specifications.schedules.cells import in_column
from cvcheck.specifications.schedules.columns import Columns
from cvcheck.tables.cells import Row
from cvcheck.tables.headings import filled_texts

_ABOUT_ONE_VALUE = frozenset(
    {
        *("schema.not-a-choice", "schema.too-few", "schema.empty", "joint.unknown-class"),
        *("schema.below-minimum", "schema.not-above", "schema.above-maximum", "schema.not-below"),
    }
)


def for_sheet(problem: Problem, tree: Map, joint_at: Location, columns: Columns) -> Problem:
    if isinstance(problem, MissingKey):
        return _missing(problem, tree, joint_at, columns)
    where = problem.location
    if where is None or (where.file, where.sheet) != (joint_at.file, joint_at.sheet) or where == joint_at:
        return problem
    column = next((each for each in columns.used if each.number == where.column - 1), None)
    return in_column(_without_key(problem), column) if column and problem.code in _ABOUT_ONE_VALUE else problem


def _without_key(problem: Problem) -> Problem:
    """The heading names the cell. Its key is a word that the sheet may not have."""
    if not isinstance(problem.what, Phrase) or "subject" not in problem.arguments:
        return problem
    fault = problem.what._replace(arguments={**problem.arguments, "subject": say("The value")})
    return Problem(problem.location, fault, problem.advice)


def lone_id(rows: list[Row], problems: list[Problem], columns: Columns) -> list[Problem]:
    """One fault for a row that has nothing but an id, in place of one for each of its empty cells."""
    texts = filled_texts(rows[0])
    if len(rows) > 1 or len(texts) > 1 or not any(problem.code == "schedule.empty-cell" for problem in problems):
        return []
    fault = coded(
        "schedule.lone-id", "Row {row} has {text} and nothing else.", row=rows[0].number, text=quote(texts[0])
    )
    remedy = say("If it is a joint, fill in its cells. If it is a note or a subtitle, start it with '# ' or '※'.")
    return [Problem(columns.table.at(rows[0].number, columns.id.number), fault, remedy)]


def _missing(problem: MissingKey, tree: Map, joint_at: Location, columns: Columns) -> Problem:
    steps, line = problem.steps, joint_at.line
    loads = tree.get("loads")
    if steps[0] == "loads" and len(steps) > 1 and isinstance(loads, Items) and isinstance(steps[1], int):
        load_at = locate(loads.marks[steps[1]], "")
        if (load_at.file, load_at.sheet) != (joint_at.file, joint_at.sheet):
            return problem  # a whole load under `defaults`
        steps, line = (LOAD, *steps[2:]), load_at.line
    path = LOAD if steps == ("loads",) else ".".join(step if isinstance(step, str) else str(step + 1) for step in steps)
    column = next((each for each in columns.used if f"{each.path}.".startswith(f"{path}.")), None)
    if column and not _is_filled(column.number, line, columns):
        fault = coded("schedule.empty-cell", "The cell under {column} is empty.", column=quote(column.heading))
        is_own = column.is_of_load and column.holds_numbers  # a default would hide the next load that is forgotten
        remedy = sentences(say("Fill it in."), problem.about_key, "" if is_own else _as_default(column.path, columns))
        return Problem(columns.table.at(line, column.number), fault, remedy)
    if column:  # a list whose earlier positions are empty has been closed up
        return problem
    if path == LOAD:
        fault = coded("schedule.no-column", "The joint needs a load, and the schedule has no columns for loads.")
        remedy = say("Add them, such as 'load.name', and give each load a row. 'cvcheck init FILE.xlsx' shows them.")
        return Problem(columns.table.at(line, columns.id.number), fault, remedy)
    fault = coded(
        "schedule.no-column", "The joint needs {key}, and the schedule has no column for it.", key=quote(path)
    )
    remedy = sentences(say("Add the column."), problem.about_key, _as_default(path, columns))
    return Problem(columns.table.at(line, columns.id.number), fault, remedy)


def _as_default(path: str, columns: Columns) -> Text:
    cited_at = columns.table.cited_at
    if cited_at and cited_at.sheet is None:
        return say(
            "To give one value to every row, put {key} under 'defaults' in {file}.", key=quote(path), file=cited_at.file
        )
    return say(
        "To give one value to every row, add a row to the sheet 'cvcheck', with defaults.{key} in column A and the "
        "value in B.",
        key=path,
    )


def _is_filled(number: int, line: int, columns: Columns) -> bool:
    row = next(columns.table.grid.rows(line - 1))
    return row.cell(number) != ""
