count.invalid:
  fault: "{text} is not a count."
  remedy: Write a number such as 2e6 or 2×10^6, or 'unlimited'.
date.invalid:
  fault: "{text} is not a date."
  remedy: Write it as YYYY-MM-DD, such as 2027-03-31.
file.empty:
  fault: The file is empty.
file.not-a-mapping:
  fault: "The file does not consist of 'key: value' lines."
flag.invalid:
  fault: "{text} is not yes or no."
  remedy: Write true or false.
number.ambiguous-comma:
  fault: "{text} is ambiguous: the comma could group thousands or mark decimals."
  remedy: Write {first} or {second}.
number.ambiguous-point:
  fault: "{text} is ambiguous: the point could group thousands or mark decimals."
  remedy: Write {first} or {second}.
number.divides-by-zero:
  fault: "{text} divides by zero."
  remedy: Correct the fraction.
number.invalid:
  fault: "{text} is not a number."
  remedy: Write a finite number such as 1.5 or 2e6.
number.too-large:
  fault: "{text} is too large to be a number."
  remedy: Check the exponent.
number.too-small:
  fault: "{text} is too small to be a number."
  remedy: Check the exponent.
plausibility.thousands-point:
  fault: "{text} is read as {decimal}, but its point could group thousands."
  remedy: Write {first} or {second}.
quantity.fraction:
  fault: "{text} could be a fraction or two values."
  remedy: Give one plain number.
quantity.not-positive:
  fault: "{text} is not more than zero."
  remedy: Give the size of the strength or force.
quantity.too-large:
  fault: "{text} is too large."
  remedy: Check the exponent.
ratio.invalid:
  fault: "{text} is not a ratio."
  remedy: Write a fraction (0.85) or a percentage (85 %).
schema.above-maximum:
  fault: "{subject} is {value}, but must be at most {bound}."
schema.below-minimum:
  fault: "{subject} is {value}, but must be at least {bound}."
schema.empty:
  fault: "{subject} is empty."
schema.invalid:
  fault: "{subject}: {reason}."
schema.mismatch:
  fault: This does not fit the schema.
  remedy: Compare it with the output of 'cvcheck schema'.
schema.missing-companion:
  fault: "{key} needs {companion} beside it."
  remedy: Add it.
schema.missing-key:
  fault: "{key} is missing."
schema.no-value:
  fault: "{subject} has no value."
schema.not-a-choice:
  fault: "{subject} cannot be {value}."
schema.not-above:
  fault: "{subject} is {value}, but must be more than {bound}."
schema.not-below:
  fault: "{subject} is {value}, but must be less than {bound}."
schema.too-few:
  fault: "{subject} has only {count} entries."
schema.unknown-key:
  fault: Unknown key {key}.
schema.wrong-shape:
  fault: "{subject} cannot be given in this form."
schema.wrong-shape/shapes:
  fault: "{subject} must be {shapes}."
temperature.below-absolute-zero:
  fault: "{text} is not above absolute zero."
  remedy: Check the sign and the unit.
unit.letter-case:
  fault: The letter case of {unit} changes its size.
unit.missing:
  fault: "{text} has no unit."
unit.wrong-dimension:
  fault: "{unit} is not a unit of {dimension}."
workbook.which-sheet:
  fault: "{file} is a workbook, and no sheet is named."
  remedy: Add the sheet's name, as in {example}.
yaml.bad-escape:
  fault: A \U escape is not a character.
  remedy: Use single quotes.
yaml.bad-merge:
  fault: Only a mapping can be merged.
  remedy: "Write '<<: *anchor'."
yaml.complex-key:
  fault: A key must be plain text.
  remedy: Put quotes around text that has brackets.
yaml.control-character:
  fault: There is a control character here.
  remedy: Delete it.
yaml.merged-list:
  fault: Several of the entries under '<<' have their own {key}, and merging would keep only the first.
  remedy: "Give each entry an anchor, and list them one by one, as in '- *first'."
yaml.repeated-key:
  fault: The key {key} is repeated; it is also on line {line}.
yaml.second-document:
  fault: The file holds a second YAML document.
  remedy: Remove the '---', or use two files.
yaml.syntax:
  fault: "This is not valid YAML: {reason}."
yaml.syntax/context-line:
  fault: "This is not valid YAML: {reason} ({context} from line {line})."
yaml.too-deep:
  fault: Nesting is deeper than the limit of {limit} levels.
  remedy: Flatten it.
yaml.too-many-aliases:
  fault: Aliases expand to more than the limit of {limit} values.
  remedy: Use fewer aliases, or split the file.
yaml.too-many-entries:
  fault: The file has more than the limit of {limit} entries.
  remedy: Split it.
yaml.undefined-alias:
  fault: The alias *{anchor} refers to itself, or to no anchor above it.
  remedy: Define &{anchor} completely before it is used.
yaml.unsupported-tag:
  fault: The tag {tag} is not supported.
  remedy: Remove it, or quote the text.
yaml.value-too-long:
  fault: A value is longer than the limit of {limit} characters.
  remedy: Shorten it.
