number.ambiguous-mark:
  fault: "{text} is ambiguous: its mark could group thousands or mark decimals."
  remedy: "Say which with 'decimal: point' or 'decimal: comma'."
table.after-summary:
  fault: Row {row} follows a summary, and is not like the data.
  remedy: If it is data, move it up among the data. If not, move it above the headings.
table.another-table:
  fault: Row {row} starts another table.
  remedy: Give each table a file, or join them and use 'where'.
table.bad-range:
  fault: "{text} is not a range of cells."
  remedy: Write its first and last cell, as in A2:C8, with the headings in the first row. A11:G runs to the end.
table.columns-or-decimals:
  fault: "{text} could be two columns, or one number."
  remedy: "Say which with 'decimal: point' or 'decimal: comma'."
table.comment-or-data:
  fault: Row {row} starts as a comment, but has a value.
  remedy: If it is data, take away its first mark. If it is a comment, put it in quotation marks.
table.count-unit:
  fault: The counts in {column} have the unit {unit}.
  remedy: Give plain numbers of cycles.
table.empty-cell:
  fault: The cell is empty.
  remedy: Fill it in.
table.factor-not-applied:
  fault: Row {row} gives {setting} as {value}, which is not applied to the column {column}.
  remedy: Give values that include the factor, and write 'applied' after its name.
table.false-summary:
  fault: Row {row} of {file} is left out as a summary, but {value} is not the {label} of the other rows.
  remedy: If it is data, give it another label. If it is a summary, move it above the headings.
table.gap:
  fault: Row {row} is empty, which leaves a gap.
  remedy: Fill in the missing sample, or export the record again.
table.ignore-unknown:
  fault: "'ignore' names {column}, but {file} has no such column."
table.ignore-used:
  fault: "'ignore' names the column {column} of {file}, which is used."
  remedy: Take it out of 'ignore', or choose another column.
table.late-unit:
  fault: The comment in row {row} gives a unit or a multiplier.
  remedy: If it holds for every row, move it above the headings.
table.merged-value:
  fault: Row {row} shares its value under {column} with the row above, in a merged cell.
  remedy: Give each row a value of its own.
table.misleading-format:
  fault: The cell holds {value}, and its number format {format} shows something else.
  remedy: Give the cell a plain number format, and type the value that is meant.
table.multiplier:
  fault: "{text} has a multiplier, and it is not clear how it applies to the column {column}."
  remedy: Give plain values with their unit. For counts, say it once, in a heading such as 'cycles (×10^4)'.
table.no-column:
  fault: "{file} has no column {column}."
table.no-header:
  fault: "{file} has no column {column} in its first {rows} rows."
table.no-rows:
  fault: "{file} has no data rows."
  remedy: Check the file.
table.no-unit:
  fault: It has no unit.
table.none-selected:
  fault: "{file} has no data rows with {where}."
  remedy: Check the file and 'where'.
table.not-in-range:
  fault: The first row of {cells} in {file} does not have the heading that is wanted.
  remedy: Start the range at the row of headings. Rows count as they do in Excel.
table.rival-columns:
  fault: The columns {columns} both fit.
  remedy: Name the right one in full, list the others under 'ignore', or rename one.
table.setting-or-sample:
  fault: Row {row} is labelled {label}, and could be a setting or a sample.
  remedy: If it is a sample, give it a time like the others. If not, move it above the headings.
table.several-sheets:
  fault: "Several sheets of {file} have the column: {sheets}."
  remedy: Choose one with 'sheet'.
table.spanning-heading:
  fault: The heading {column} spans several columns.
  remedy: Give each column a heading of its own. For a bin, use its upper edge.
table.split-number:
  fault: "{text} may be one number that its comma has split in two."
  remedy: Write numbers without thousands commas. If these are two values, name the next column under 'ignore'.
table.summary-or-data:
  fault: Row {row} is labelled {label}, and could be a summary or data.
  remedy: If it is data, give it another label. If it is a summary, move it above the headings.
table.too-large:
  fault: The table is past the limit of {limit}.
  remedy: Export only what is needed.
table.too-many-cells:
  fault: Row {row} has more cells than the header, so a comma may have split a number.
  remedy: Use decimal points, or separate with semicolons.
table.too-many-rows:
  fault: "{file} has more than the limit of {most} rows."
  remedy: Export only what is needed.
table.uneven-row:
  fault: Row {row} has {cells} cells, but the table has {columns} columns parted by spaces.
  remedy: Fill in every cell, or part the columns with tabs or commas.
table.unheaded-neighbour:
  fault: In {file}, the numbers next to the column {column} have no heading, and are not used.
  remedy: Give each column a heading of its own.
table.unit-beside:
  fault: Column {column} of {file} is read in {first}, but the column next to it says {second}.
  remedy: Correct one of them. If that column is about something else, name it in 'ignore'.
table.units-disagree:
  fault: Column {column} of {file} is in {first}, but is also said to be in {second}.
  remedy: Correct one of them. 'unit' can be left out where the file states it.
table.unreadable-row:
  fault: "Row {row} cannot be read: {reason}."
  remedy: Check its quotation marks.
table.unrecognised:
  fault: The columns of {file} are not recognised.
table.stale-formula:
  fault: The workbook marks the saved result of the formula {formula} as out of date.
  remedy: Open the workbook in Excel and save it, so that its formulas are calculated.
table.struck-through:
  fault: "{text} is struck through, wholly or in part."
  remedy: Delete what no longer holds, or remove the line through it.
table.unsaved-formula:
  fault: The formula {formula} has no saved value.
  remedy: Open the workbook in Excel and save it, so that its formulas are calculated.
table.where-blank:
  fault: Row {row} has no value under {column}, so 'where' cannot judge it.
  remedy: Fill in every row. Cells that are merged in a workbook are read, but a CSV file loses them.
table.where-near-miss:
  fault: "'where' leaves out rows of {file} that have {dropped} under {column}, which is nearly {wanted}."
  remedy: To use them, list those values in 'where' too. To leave them out, list each after 'not', as in {example}.
