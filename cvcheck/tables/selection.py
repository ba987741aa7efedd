"""Which rows of a table are its data."""

from collections.abc import Iterator

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Problem, quote
from cvcheck.tables.body import Body, unsaved_formula
from cvcheck.tables.comments import is_comment, starts_as_comment
from cvcheck.tables.filters import Filter
from cvcheck.tables.grids import Row, UnsavedFormula
from cvcheck.tables.headings import is_blank, is_numeric, text_of_cell
from cvcheck.tables.labels import Label, find_label
from cvcheck.tables.reading import LeftOut
from cvcheck.tables.recomputed import Recomputed
from cvcheck.tables.statements import speaks_of_scale
from cvcheck.tables.summaries import Summaries, Verdict, shape


class Selection:
    """Walks the rows under a header. Each is data, is passed over for a stated reason, or is an error."""

    def __init__(self, body: Body, column: int, *, gaps: bool, loads: bool) -> None:
        self._body, self._column, self._gaps, self._loads = body, column, gaps, loads
        self._judge = Summaries(body, column)
        self._recomputed = Recomputed(body, column)
        self._width = max(index + 1 for index, each in enumerate(body.headings) if each.text)
        self._repeats = {body.headings[column].text, *body.layout.units[column : column + 1]} - {""}
        self._comments: list[int] = []
        self._headers: list[int] = []
        self._unselected: list[int] = []
        self.filter = Filter(body)
        self.summaries: list[tuple[int, str]] = []
        """Each summary row, with its label."""
        self.doubts: list[Problem] = []

    def __iter__(self) -> Iterator[Row]:
        body, column = self._body, self._column
        first: Row | None = None
        previous: Row | None = None
        gap: int | None = None
        other_header: Row | None = None
        after_summary = False
        for row in body.grid.rows(body.layout.last):
            if is_blank(row):
                # A blank line between rows of several cells is layout. A cleared row has lost its sample.
                if len(row.cells) > 1 or not body.grid.delimiter:
                    gap = gap or row.number
            elif self._is_comment(row):
                self._comments.append(row.number)
            elif self._is_summary(row, after_summary):
                after_summary = True
            elif row.cell(column) in self._repeats and not any(map(is_numeric, row.cells)):
                self._headers.append(row.number)
                if row.cell(column) == body.headings[column].text and row.cell(0) != body.headings[0].text:
                    other_header = row
            else:
                if other_header:
                    raise self._another_table(other_header)
                if gap and previous and not self._gaps:
                    raise self._gap(gap)
                if after_summary and first and previous:
                    self._refuse_stray(row, first, previous)
                self._refuse_misaligned(row)
                first, previous = first or row, row
                gap, after_summary = None, False
                if not body.request.where or self.filter.selects(row):
                    yield row
                else:
                    self._unselected.append(row.number)

    def left_out(self) -> list[LeftOut]:
        """The rows passed over so far, by reason."""
        labels: dict[str, list[int]] = {}
        for number, label in self.summaries:
            labels.setdefault(label, []).append(number)
        groups = [
            *(LeftOut(tuple(numbers), say("summary"), label) for label, numbers in labels.items()),
            LeftOut(tuple(self._unselected), say("not selected by 'where'")),
            LeftOut(tuple(self._comments), say("comment"), is_data=False),
            LeftOut(tuple(self._headers), say("repeated header"), is_data=False),
        ]
        return [group for group in groups if group.rows]

    def _error(self, number: int, column: int, fault: Text, remedy: Text) -> InputError:
        return InputError.at(self._body.at(number, column), fault, remedy)

    def _is_comment(self, row: Row) -> bool:
        if is_comment(row, self._column, self._body.grid.delimiter):
            if speaks_of_scale(row):
                fault = coded(
                    "table.late-unit", "The comment in row {row} gives a unit or a multiplier.", row=row.number
                )
                raise self._error(row.number, 0, fault, say("If it holds for every row, move it above the headings."))
            return True
        if starts_as_comment(row):
            fault = coded("table.comment-or-data", "Row {row} starts as a comment, but has a value.", row=row.number)
            remedy = say("If it is data, take away its first mark. If it is a comment, put it in quotation marks.")
            raise self._error(row.number, 0, fault, remedy)
        return False

    def _is_summary(self, row: Row, after_summary: bool) -> bool:
        label = find_label(row, self._column, self._body.headings)
        if label is None:
            return False
        if not self._loads:
            verdict = self._judge.judge(row, label, after_summary=after_summary)
        elif label.kind != "other" and isinstance(cell := row.cell(self._column), UnsavedFormula):
            raise self._body.cell_error(row, self._column, unsaved_formula(cell))
        else:
            verdict = self._judge.judge_load(row, label)
        if verdict is Verdict.DOUBTFUL:
            fault = coded(
                "table.summary-or-data",
                "Row {row} is labelled {label}, and could be a summary or data.",
                row=row.number,
                label=quote(label.text),
            )
            remedy = say("If it is data, give it another label. If it is a summary, move it above the headings.")
            raise self._error(row.number, label.column, fault, remedy)
        if verdict is Verdict.SUMMARY:
            self.summaries.append((row.number, label.text))
            if self._recomputed.contradicts(row, label):
                self.doubts.append(self._false_summary(row, label))
        return verdict is Verdict.SUMMARY

    def _false_summary(self, row: Row, label: Label) -> Problem:
        fault = coded(
            "table.false-summary",
            "Row {row} of {file} is left out as a summary, but {value} is not the {label} of the other rows.",
            row=row.number,
            file=self._body.name,
            value=text_of_cell(row.cell(self._column)),
            label=quote(label.text),
        )
        remedy = say("If it is data, give it another label. If it is a summary, move it above the headings.")
        return Problem(self._body.at(row.number, label.column), fault, remedy)

    def _another_table(self, header: Row) -> InputError:
        fault = coded("table.another-table", "Row {row} starts another table.", row=header.number)
        return self._error(header.number, 0, fault, say("Give each table a file, or join them and use 'where'."))

    def _gap(self, number: int) -> InputError:
        fault = coded("table.gap", "Row {row} is empty, which leaves a gap.", row=number)
        return self._error(number, 0, fault, say("Fill in the missing sample, or export the record again."))

    def _refuse_stray(self, row: Row, first: Row, previous: Row) -> None:
        if shape(row, self._column) not in (shape(first, self._column), shape(previous, self._column)):
            fault = coded(
                "table.after-summary", "Row {row} follows a summary, and is not like the data.", row=row.number
            )
            remedy = say("If it is data, move it up among the data. If not, move it above the headings.")
            raise self._error(row.number, 0, fault, remedy)

    def _refuse_misaligned(self, row: Row) -> None:
        delimiter, width = self._body.grid.delimiter, len(self._body.headings)
        if delimiter == " " and len(row.cells) != width:
            fault = coded(
                "table.uneven-row",
                "Row {row} has {cells} cells, but the table has {columns} columns parted by spaces.",
                row=row.number,
                cells=len(row.cells),
                columns=width,
            )
            raise self._error(row.number, 0, fault, say("Fill in every cell, or part the columns with tabs or commas."))
        if delimiter != "," or len(row.cells) <= width:
            return
        if any(cell != "" for cell in row.cells[width:]) or is_numeric(row.cells[self._width]):
            fault = coded(
                "table.too-many-cells",
                "Row {row} has more cells than the header, so a comma may have split a number.",
                row=row.number,
            )
            raise self._error(row.number, self._width, fault, say("Use decimal points, or separate with semicolons."))
