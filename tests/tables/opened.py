"""Opening made-up tables, as the tests of the reader do."""

import openpyxl
import pytest

from cvcheck.base.files import Files
from cvcheck.base.language import localise
from cvcheck.base.problems import InputError
from cvcheck.tables.table import Request, open_table
from tests.helpers import write


def opened(content, name, merged=(), **request):
    """The table and its wanted column. Text is written as a file, and a list of rows as a workbook."""
    path = "t.csv" if isinstance(content, str) else "t.xlsx"
    if isinstance(content, str):
        write(path, content)
    else:
        book = openpyxl.Workbook()
        for row in content:
            book.active.append(row)
        for block in merged:
            book.active.merge_cells(block)
        book.save(path)
    files = Files()
    table = open_table(files, Request(files.source(path), **request), name)
    return table, table.column(name)


def values(table, column, **options):
    return table.numbers(list(table.rows(column, **options)), column)


def left_out(table):
    return {(localise(each.reason), each.is_data): each.rows for each in table.reading().left_out}


def refusal(action):
    with pytest.raises(InputError) as caught:
        action()
    problem = caught.value.problems[0]
    assert "delete" not in problem.remedy.lower()
    return problem
