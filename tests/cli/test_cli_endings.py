"""A command that is stopped, or that cannot write, leaves nothing behind."""

import os
import signal

import pytest

from cvcheck.base import limits
from tests.helpers import bonded, needs_posix, write


@needs_posix
def test_sigterm_during_a_write(cli, folder, monkeypatch):
    before = signal.getsignal(signal.SIGTERM)
    monkeypatch.setattr(os, "fsync", lambda _: os.kill(os.getpid(), signal.SIGTERM))
    assert cli("check", write("j.yaml", bonded()), "-o", write("out.txt", "old")).status == 143
    assert sorted(os.listdir()) == ["j.yaml", "out.txt"]
    assert ((folder / "out.txt").read_text("utf-8"), signal.getsignal(signal.SIGTERM)) == ("old", before)


def test_a_full_disk_is_no_internal_fault(cli, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("cvcheck.rendering.xlsx.Book.finish", full)
    run = cli("report", write("j.yaml", bonded()), "-o", "r.xlsx")
    assert (run.status, "No space left" in run.err, "internal" in run.err) == (2, True, False)


def test_a_package_that_would_be_too_large_names_the_cause(cli, monkeypatch):
    monkeypatch.setattr(limits, "PACKAGE_BYTES", limits.MEGABYTE)
    monkeypatch.setattr("cvcheck.submission.package._inputs", lambda _: pytest.fail("the inputs were loaded"))
    write("big.bin", bytes(2 * limits.MEGABYTE))
    run = cli("package", write("j.yaml", bonded() + "attachments: [{file: big.bin, title: T}]\n"), "-o", "p.zip")
    assert (run.status, "big.bin (2 MB)" in run.out) == (2, True)
