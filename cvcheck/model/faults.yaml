document.no-verdict:
  fault: There is no verdict to write about.
  remedy: Correct the errors first.
review.not-written:
  fault: The checklist {file} does not exist.
  remedy: Check the path, or write it with 'cvcheck checklist -o'.
rules.looser:
  fault: "The rules in force are looser than allowed: {change}."
  remedy: Undo the change or, if it is approved, make it in a file that is given with --rules.
rules.table-shape:
  fault: The entries of {name} differ in their number of keys.
rules.unknown-table-entry:
  fault: "{name} has no entry {key}."
waiver.unclear-ceiling:
  fault: "{text} is not a clear ceiling."
  remedy: "Write the whole utilisation as a percentage: 105 % for 5 % over the limit."
