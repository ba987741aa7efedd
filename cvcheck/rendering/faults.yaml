document.no-font:
  fault: No font that comes with cvcheck has {characters}; it may print as a box.
document.unknown-language:
  fault: There is no language {language}.
  remedy: Use {languages}.
report.no-pango:
  fault: A PDF needs the Pango library, which could not be loaded.
report.no-plutoprint:
  fault: PlutoPrint is not installed, or could not be loaded.
report.unknown-engine:
  fault: There is no PDF engine {engine}.
  remedy: Use {engines}.
report.unknown-level:
  fault: There is no level of detail {detail}.
  remedy: Use summary or full.
workbook.too-large:
  fault: The calculation has more rows or columns than a sheet can hold.
  remedy: Write it for fewer joints at a time.
