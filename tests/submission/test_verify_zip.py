from datetime import date

import pytest

from cvcheck.submission.package import is_safe, write_zip
from cvcheck.submission.verify import read_zip

FORBIDDEN = [*(f"a{mark}.csv" for mark in '"?*<>|'), "aux.csv", "NUL", "com1.a.csv", "con/a.csv", "a./b", "a.csv "]


@pytest.mark.parametrize("name", FORBIDDEN)
def test_a_name_that_windows_forbids_is_not_written_but_is_still_read(name):
    members = {f"inputs/{name}": b"1"}
    assert not is_safe(f"inputs/{name}")
    assert read_zip(write_zip(members, date(2027, 1, 1)), "old.zip") == members


@pytest.mark.parametrize("name", ["auxiliary.csv", "com10.csv", "a.aux", ".hidden", "試験 (1).csv"])
def test_ordinary_names_are_safe(name):
    assert is_safe(f"inputs/{name}")
