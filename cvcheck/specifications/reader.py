"""From a specification file to joints."""

from collections.abc import Mapping
from typing import Any

from cvcheck.base import limits
from cvcheck.base.files import Source, has_workbook_name
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, Problem
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Map
from cvcheck.specifications.trees import FORMAT, Contents, TreeReader

__all__ = ["FORMAT", "Contents", "SpecificationReader"]

_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".xltx", ".xltm", ".ods")


class SpecificationReader(TreeReader):
    """Reads specification files under one rule set. The modules for workbooks load only in a run that has one."""

    def read(self, source: Source, problems: list[Problem]) -> Contents:
        """Read what can be read, and add the rest to `problems`. Raises `InputError` if that is nothing."""
        self._files.read_key_sheet = self._read_key_sheet
        if has_workbook_name(source.path):
            return self._read_workbook(source, problems)
        if source.path.lower().endswith(_OTHER_SPREADSHEETS):
            self._files.read(source, "specification", limits.TABLE_BYTES)
            fault = coded("workbook.other-format", "A spreadsheet in this format cannot be read.")
            raise InputError.at(Location(source.name), fault, say("Save it as .xlsx, with no password."))
        raw = yaml_tree.read_tree(self._files, source, "specification", limits.YAML_BYTES, problems)
        return self.read_tree(raw, source, problems)

    def _read_key_sheet(self, source: Source, schema: Mapping[str, Any]) -> Map:
        from cvcheck.specifications.key_sheets import read_key_sheet

        return read_key_sheet(self._files, source, schema)

    def _read_workbook(self, source: Source, problems: list[Problem]) -> Contents:
        from cvcheck.specifications.unread_sheets import account_for_sheets
        from cvcheck.specifications.workbooks import read_workbook

        book = read_workbook(self._files, source)
        known_problems = len(problems)
        contents = self.read_tree(book.tree, book.main_sheet, problems)
        if contents.joints and len(problems) == known_problems:  # a joint with a fault may not have reached its sheets
            # Chosen by id, so that sorting the rows does not move the notes to another joint.
            account_for_sheets(book, self._files, min(contents.joints, key=lambda joint: joint.id).inputs)
        return contents
