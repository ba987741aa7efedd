"""What a class needs to offer its own examples to `cvcheck init`."""

from cvcheck.model.extension import ExampleWorkbook, JobSheet, KeySheet, Sketch, Starter, TableSheet, starter_in

__all__ = ["ExampleWorkbook", "JobSheet", "KeySheet", "Sketch", "Starter", "TableSheet", "starter_in"]
