"""Text as it is shown."""

import pytest

from cvcheck.base.display import width_of


@pytest.mark.parametrize(
    ("text", "columns"), [("", 0), ("lap", 3), ("σ ≤ 5", 5), ("接着 A", 6), ("ＡＢ", 4), ("ｶﾅ", 2)]
)
def test_a_wide_character_takes_two_columns(text, columns):
    assert width_of(text) == columns
