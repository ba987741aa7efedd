"""What a class needs to offer its own examples to `cvcheck init`."""

from cvcheck.model.extension import ExampleWorkbook, KeySheet, Starter, TableSheet, starter_in

__all__ = ["ExampleWorkbook", "KeySheet", "Starter", "TableSheet", "starter_in"]
