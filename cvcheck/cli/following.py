"""The result for some files as they are now, and whether they have changed since.

It polls, since a network drive tells of no change, and it holds no file open, since that breaks Excel's save.
"""

import datetime
import hashlib
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cvcheck.base.files import is_lock_file
from cvcheck.model.runs import Result
from cvcheck.specifications.projects import CONFIGURATION

PATIENCE = 2.0
"""Seconds to wait for an input that has gone. Excel saves under another name, deletes the old file, and renames."""
_PAUSE = 0.03
_TRIES = 5


class Snapshot(NamedTuple):
    """`stamp` stands for the files as they were when they were checked."""

    result: Result
    stamp: str

    @property
    def version(self) -> str:
        """The same for two results that have the same report."""
        result = self.result
        return _digest((result.files, result.date, result.problems, result.warnings, result.failures))


class Follower:
    """Follows a file or a folder, and whatever its specifications read."""

    def __init__(self, path: str, check: Callable[[], Result]) -> None:
        self.path = os.path.abspath(path)
        self._check = check
        self._inputs: frozenset[str] = frozenset()
        self._lock = threading.Lock()
        self.latest: Snapshot | None = None

    def now(self) -> Snapshot:
        """Check the files. If one changes meanwhile, the result may mix old and new, so check again."""
        with self._lock:
            for _ in range(_TRIES):
                self._await_inputs()
                stamp = self.stamp()
                result = self._check()
                if stamp == self.stamp():
                    read = frozenset(file.path for file in result.files)
                    are_known, self._inputs = read == self._inputs, read
                    if are_known or stamp == self.stamp():
                        break
            self.latest = Snapshot(result, stamp)
            return self.latest

    def _await_inputs(self) -> None:
        deadline = time.monotonic() + PATIENCE
        while not all(map(os.path.exists, self._inputs)) and time.monotonic() < deadline:
            time.sleep(_PAUSE)

    def has_changed(self, stamp: str, seconds: float) -> bool:
        """Wait up to so long for the files to differ from a stamp."""
        deadline = time.monotonic() + seconds
        while (started := time.monotonic()) < deadline:
            if self.stamp() != stamp:
                return True
            time.sleep(
                min(max(_PAUSE, 10 * (time.monotonic() - started)), seconds)
            )  # a large folder is read less often
        return False

    def stamp(self) -> str:
        """It changes with any file that is or could become an input, and at midnight, when waivers expire."""
        above = (str(folder / CONFIGURATION) for folder in Path(self.path).parents)
        paths = {self.path, *self._inputs, *above, *_files_under(self.path)}
        return _digest((datetime.date.today(), sorted(_states(paths))))


def _files_under(top: str) -> Iterator[str]:
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (os.path.join(folder, name) for name in names if not is_lock_file(name))


def _states(paths: Iterable[str]) -> Iterator[tuple[str, int, int, int, int]]:
    for path in paths:
        with suppress(OSError):
            if os.path.isfile(path):
                found = os.stat(path)
                yield path, found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino


def _digest(content: object) -> str:
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:16]
