catalogue.unreadable:
  fault: "This translation catalogue cannot be read: {reason}"
  remedy: Correct it, or tell the plugin's author. English needs no catalogue.
encoding.ambiguous:
  fault: The encoding could be Shift-JIS or a European code page.
  remedy: "Save it again as UTF-8 (in Excel: CSV UTF-8)."
encoding.unknown:
  fault: This is not text in UTF-8, UTF-16, Shift-JIS, Windows-1252 or Windows-1250.
  remedy: "Save it again as UTF-8 (in Excel: CSV UTF-8)."
file.lfs-pointer:
  fault: "{file} is only a Git LFS pointer, and its content has not been fetched."
  remedy: Run 'git lfs pull'. In CI, turn on LFS for the checkout.
file.missing:
  fault: "{file} does not exist."
  remedy: Check the path.
file.not-local:
  fault: "{name} is not a local file name."
  remedy: Give a relative path.
file.not-regular:
  fault: "{file} is not a regular file."
  remedy: Name a file, not a folder, pipe or device.
file.outside-project:
  fault: "{name} is outside this file's folder and the project."
  remedy: Move it into the project, or allow its folder with --allow-path.
file.too-large:
  fault: "{file} is larger than the limit of {megabytes} MB."
  remedy: Split it.
file.unreadable:
  fault: "{file} cannot be read: {reason}."
  remedy: Check its permissions, and close it in other programs.
output.is-input:
  fault: "{file} is an input, and will not be overwritten."
  remedy: Choose another output file.
output.looks-like-input:
  fault: "{path} looks like an input, and will not be overwritten."
  remedy: Choose another output file.
output.stream-unwritable:
  fault: "The output cannot be written: {reason}."
  remedy: Check where it goes.
output.unknown-kind:
  fault: The kind of file {file} is not known.
  remedy: End its name with {suffixes}.
output.unwritable:
  fault: "{file} cannot be written: {reason}."
  remedy: Check the path, and close the file if another program has it open.
table.no-sheet:
  fault: "{file} has no sheet {sheet}."
workbook.damaged:
  fault: "The workbook cannot be read: {reason}."
  remedy: Open it in Excel, and save it again as .xlsx.
workbook.old-or-locked:
  fault: This is an old .xls workbook, or one with a password.
  remedy: Save it as .xlsx, with no password.
workbook.sheet-for-file:
  fault: "{name} is a sheet, but a file is needed."
  remedy: Name a file.
workbook.sheet-or-file:
  fault: "{name} is both a sheet and a file."
  remedy: Rename one of them.
