"""Progress bars. They appear only on a terminal, and only once a job has taken a second."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import TypeVar

from cvcheck.base.language import Text
from cvcheck.base.terminal import spoken

Item = TypeVar("Item")
_shown = ContextVar("progress", default=False)


def enable() -> None:
    """Show bars from now on, if standard error is a terminal. The API alone never shows one."""
    _shown.set(sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def bar(label: Text, total: int | None, unit: Text) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar by some steps."""
    if not _shown.get():
        yield lambda steps: None
        return
    from tqdm import tqdm

    label, unit = spoken(label), spoken(unit)
    with tqdm(desc=label, total=total, unit=f" {unit}", delay=1, leave=False, unit_scale=(total or 0) > 9999) as meter:
        yield meter.update


def track(items: Iterable[Item], label: Text, total: int, unit: Text) -> Iterable[Item]:
    """Pass the items through, under a bar if there are enough of them to wait for."""
    return _tracked(iter(items), label, total, unit) if _shown.get() and total > 5 else items


def _tracked(items: Iterator[Item], label: Text, total: int, unit: Text) -> Iterator[Item]:
    with bar(label, total, unit) as advance:
        while batch := list(islice(items, total // 200 + 1)):
            yield from batch
            advance(len(batch))
