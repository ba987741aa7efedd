"""Holding a plugin to account for what it raises."""

from pathlib import Path
from types import TracebackType

from cvcheck.base.problems import InputError, Location, quote


class blame:
    """Turn whatever a plugin raises into an input error that names it."""

    def __init__(self, plugin: str, doing: str, location: Location | None = None) -> None:
        self.plugin, self.doing, self.location = plugin, doing, location

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        # SystemExit too: a plugin that calls sys.exit(0) must not end the run with a pass.
        if isinstance(error, Exception | SystemExit) and not isinstance(error, InputError):
            while trace and trace.tb_next:
                trace = trace.tb_next
            where = f" ({Path(trace.tb_frame.f_code.co_filename).name}:{trace.tb_lineno})" if trace else ""
            fault = (
                f"The plugin {quote(self.plugin)} failed while {self.doing}: {type(error).__name__}: {error}{where}."
            )
            raise InputError.at(self.location, fault, "Repair or remove the plugin.") from error
