"""Joints that share a long history. It alternates between 0 and each of 12,000 peaks, so no two cycles are alike."""

import gc
import weakref
import zipfile

import pytest

from tests.helpers import check, welded, write

PEAKS = [20 + number / 1000 for number in range(12_000)]


@pytest.fixture
def job():
    write("h.csv", "stress (MPa)\n0\n" + "".join(f"{peak}\n0\n" for peak in PEAKS))
    load = "history: {file: h.csv, column: stress}, repeats: 1"
    joints = [welded(load, id=f"W{each}", static_stress=f"{each} MPa").partition("joints:\n")[2] for each in (1, 9, 5)]
    return "cvcheck: 1\njoints:\n" + "".join(joints)


def test_only_one_joint_holds_its_working_and_any_can_give_it(job):
    first, second, _ = check(job).joints
    peaks = first.parts()[0].values["stress_max"]
    assert peaks.max() == pytest.approx(PEAKS[-1] + 1)
    held = weakref.ref(peaks)
    del peaks
    assert second.parts()[0].values["stress_max"].max() == pytest.approx(PEAKS[-1] + 9)
    gc.collect()
    assert held() is None
    assert first.parts()[0].values["own_stress_max"] is second.parts()[0].values["own_stress_max"]


@pytest.mark.usefixtures("no_typesetting")
def test_a_package_has_the_rows_once(cli, job):
    assert cli("package", write("j.yaml", job), "-o", "p.zip").status == 0
    with zipfile.ZipFile("p.zip") as package:
        assert [name for name in package.namelist() if name.startswith("rows/")] == ["rows/joint-2-load-1.csv"]
