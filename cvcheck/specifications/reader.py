"""From a specification file to joints."""

from cvcheck.base import limits
from cvcheck.base.files import Source
from cvcheck.base.problems import Problem
from cvcheck.parsing import yaml_tree
from cvcheck.specifications.trees import FORMAT, Contents, TreeReader

__all__ = ["FORMAT", "Contents", "SpecificationReader"]


class SpecificationReader(TreeReader):
    """Reads specification files under one rule set."""

    def read(self, source: Source, problems: list[Problem]) -> Contents:
        """Read what can be read, and add the rest to `problems`. Raises `InputError` if that is nothing."""
        raw = yaml_tree.read_tree(self._files, source, "specification", limits.YAML_BYTES, problems)
        return self.read_tree(raw, source, problems)
