"""The calculation as a workbook whose cells are live formulas."""
