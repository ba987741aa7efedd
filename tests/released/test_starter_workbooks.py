"""The starter workbooks that version 0.2.0 wrote: a row for each load, and a sheet of keys for the bonding system."""

from pathlib import Path

import pytest

import cvcheck

UTILISATIONS = [0.135493243463257, 0.4606770277750738, 0.04512077064529948, 0.13267402763608913]
"""As that version gave them."""


@pytest.mark.parametrize("language", ["en", "ja"])
def test_it_passes_with_the_same_utilisations(cli, language):
    workbook = Path(__file__).with_name(f"starter-{language}.xlsx")
    assert cli("check", workbook, "--fail-on-warning").status == 0
    checks = [check for joint in cvcheck.check(workbook).joints for check in joint.checks]
    found = [check.utilisation for check in checks if check.rule == "adhesive.strength"]
    assert found == pytest.approx(UTILISATIONS, rel=1e-12)
