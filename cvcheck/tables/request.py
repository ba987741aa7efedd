"""What a specification asks of a table."""

from typing import NamedTuple

from cvcheck.base.files import Files, Source
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import Decimal


class Request(NamedTuple):
    """Which table, and which of its rows."""

    source: Source
    sheet: str | None = None
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Each column of the filter, with the values that it may have."""
    decimal: Decimal | None = None
    ignore: tuple[str, ...] = ()

    @classmethod
    def of(cls, fields: Fields, files: Files, source: Source | None = None) -> "Request":
        """From the keys `file`, `sheet`, `where`, `decimal` and `ignore` of a specification."""
        source = source or files.refer(fields.source, fields["file"], fields.at("file"))
        where = tuple(
            (name, (values,) if isinstance(values, str) else tuple(values))
            for name, values in fields.get("where", {}).items()
        )
        return cls(source, fields.get("sheet"), where, fields.get("decimal"), tuple(fields.get("ignore", ())))

    @property
    def key(self) -> tuple[object, ...]:
        """The same for every joint that asks for these rows."""
        return (self.source.path, *self[1:])
