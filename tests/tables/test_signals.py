"""A long single column is read in blocks."""

import pytest

from cvcheck.base.files import Files
from cvcheck.base.problems import InputError
from cvcheck.tables.body import Request
from cvcheck.tables.signals import read_signal
from cvcheck.tables.table import open_table
from tests.helpers import write

SAMPLES = [(index * 7919 % 2001 - 1000) / 8 for index in range(30_000)]


def read(lines):
    files = Files()
    source = files.source(write("h.csv", "stress (MPa)\n" + "\n".join(lines) + "\n"))
    return read_signal(open_table(files, Request(source), "stress"), 0).tolist()


def test_no_sample_is_lost_between_blocks():
    assert read(map(str, SAMPLES)) == SAMPLES


@pytest.mark.parametrize("line", ["", "1 2", "-"])
def test_a_bad_line_far_down_is_named(line):
    lines = list(map(str, SAMPLES))
    lines[20_000] = line
    with pytest.raises(InputError) as raised:
        read(lines)
    assert raised.value.problems[0].location.line == 20_002
