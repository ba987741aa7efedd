drawing.damaged:
  fault: The image {file} is damaged.
  remedy: Export the drawing again as PNG, JPEG or plain SVG.
drawing.not-an-image:
  fault: "{file} cannot be read as a PNG, JPEG or SVG image."
  remedy: Export the drawing again as PNG, JPEG or plain SVG.
drawing.too-large:
  fault: The image {file} has more than {count} megapixels.
  remedy: Export the drawing at a lower resolution.
file.no-match:
  fault: No file matches {pattern}.
  remedy: Check the path.
folder.link-other-rules:
  fault: A link brings this file from a project with other rules.
  remedy: Move or copy it instead.
folder.link-outside:
  fault: This link leads outside the project.
  remedy: Remove it, or use --allow-path.
folder.not-fetched:
  fault: The submodule {folder} has not been fetched, so its joints are not checked.
  remedy: >-
    Run 'git submodule update --init --recursive'. If it holds no joints, list it under 'skip_unreadable' in the project file.
folder.unreadable:
  fault: "The folder cannot be read: {reason}."
  remedy: Check its permissions.
format.newer:
  fault: The file is in format {found}, and this cvcheck reads format {known}.
  remedy: Upgrade cvcheck.
job.defined-twice:
  fault: "{name} is defined twice; it is also at {place}."
  remedy: Give each a name of its own.
job.made-up:
  fault: "The job has a name of its own, but uses entries that are labelled as made up: {count}, from here on."
  remedy: Replace their values and labels with your own, or delete them.
job.made-up-among-others:
  fault: "Results that are labelled as made up are used together with others: {count}, from here on."
  remedy: Delete the made-up rows. If you have typed your own results in them, replace their labels too.
job.name-is-file:
  fault: "{name} is the name of a file or a sheet too."
  remedy: Rename one of them.
job.no-column:
  fault: The table has no column for {key}.
job.undefined:
  fault: "{name} is not among the job's {table} ({key})."
  remedy: Add it there.
joint.holder-missing:
  fault: "{key} is missing, and the rules in force need its {name}."
  remedy: Add {key}, and name a file that gives it.
joint.load-without-field:
  fault: The rules require {name} of every load, and the load {load} that this stands for has no place for it.
  remedy: Give the loads one by one, or make the field optional in the rule file.
joint.load-not-taken:
  fault: The material class has rules for each load, but did not take this one.
  remedy: Tell the plugin's author, whose reader must call add_part for every load.
joint.load-not-a-part:
  fault: The material class does not check this load by itself.
  remedy: "In the rule file, put the field on the joint: remove 'per'."
joint.no-class:
  fault: "'material_class' is missing."
  remedy: "Add it: {choices}."
joint.not-a-mapping:
  fault: "A joint must be a set of 'key: value' lines."
  remedy: Check the indentation.
joint.repeated-id:
  fault: The id {id} is also used on line {line}.
  remedy: Give each joint its own id.
joint.repeated-id/place:
  fault: The id {id} is also used at {place}.
  remedy: Give each joint its own id.
joint.repeated-part:
  fault: Two {kind} entries are named {name}.
  remedy: Rename one of them.
joint.undeclared-input:
  fault: The rules in force do not declare {name} as an input of {material_class}.
  remedy: "Give the rule file 'extends: [default]', or declare the input."
joint.unknown-class:
  fault: Unknown material class {name}.
project.inherit-unsaid:
  fault: This project file is under {file}, whose rules and settings are not applied here.
  remedy: "Add 'inherit: true' to apply them too, or 'inherit: false' to stand alone."
project.misnamed:
  fault: "{file} looks like a project file, but is not in force under this name."
  remedy: Rename it to {name}.
project.name-case:
  fault: "{file} is in force here, but not where letter case counts, as on Linux."
  remedy: Rename it to {name}.
project.nested-repository:
  fault: "{folder} is a git repository of its own, so the rules and settings of {file} are not applied in it."
  remedy: >-
    Give that repository a cvcheck-project.yaml with 'inherit: false'. Name the rules that it needs there, or with
    --rules.
project.nothing-to-inherit:
  fault: There is no project file above this one to inherit from.
  remedy: "Check the folder in its place under the outer project, or write 'inherit: false'."
project.two-files:
  fault: "{file} looks like a project file, but only {other} beside it is in force."
  remedy: Merge the two, or move this one out of the project.
review.answered-twice:
  fault: "{item} is answered twice."
  remedy: Keep the latest answer.
review.damaged-record:
  fault: The hidden sheet {sheet} was changed, or is from a later cvcheck.
  remedy: Restore it from an earlier copy of the workbook.
review.future-date:
  fault: "{date} is after the day of this run, {today}."
  remedy: Give the day on which the review was made.
review.half-filled:
  fault: "The answer is incomplete: '{column}' is empty."
  remedy: Fill in what is confirmed, the result, who gave it, and the date.
review.item-mismatch:
  fault: The wording in this row is not that of {item}.
  remedy: Choose the wording from the list, and leave this cell empty.
review.no-headings:
  fault: The sheet's headings were changed, so its answers cannot be read.
  remedy: Restore it from an earlier copy of the workbook.
review.no-questions:
  fault: The checklist's sheet of manual items is missing.
  remedy: Restore it from an earlier copy of the workbook.
review.not-a-checklist:
  fault: This workbook is not a checklist that cvcheck wrote.
  remedy: Give the checklist a file of its own, and write it with 'cvcheck checklist'.
review.not-listed:
  fault: "{text} is not in this column's list."
review.not-xlsx:
  fault: "{file} is not an .xlsx workbook."
  remedy: Name the workbook that 'cvcheck checklist' writes.
review.unknown-item:
  fault: This joint has no review item {name}.
review.unknown-result:
  fault: "{text} is not a result."
  remedy: "Choose from the cell's list: {choices}."
rules.field-taken:
  fault: "{name} is already a key of {material_class} joints."
  remedy: Choose another name.
rules.field-taken-in:
  fault: "{name} is already a key of a {place}."
  remedy: Choose another name.
rules.field-without-loads:
  fault: "{material_class} joints have no loads."
  remedy: "In the rule file, put the field on the joint: remove 'per'."
run.no-joints:
  fault: No joints were found.
  remedy: >-
    A specification is a .yaml file that starts with 'cvcheck: 1', or a workbook with a sheet named 'cvcheck'.
    'cvcheck init' writes one.
schedule.above-headings:
  fault: Row {row} looks like a joint, but is above the headings.
  remedy: Move it under the headings or, if it is a title, into one cell.
schedule.default-load-unused:
  fault: The joint has loads of its own, so the permanent load under 'defaults' is not added to them.
  remedy: Give the joint's permanent load a row of its own, and mark it under 'load.permanent'.
schedule.default-twice:
  fault: "'defaults' gives {key} twice."
  remedy: Remove one of them.
schedule.ditto:
  fault: "{text} is not read as the value above."
  remedy: Write the value in full.
schedule.either-sign:
  fault: ± cannot be read in a load that has several components, since their signs can cancel.
  remedy: Give each component its sign, with a row for each combination that can occur.
schedule.empty:
  fault: The schedule in {file} has no joints.
schedule.empty-cell:
  fault: The cell under {column} is empty.
schedule.error-value:
  fault: The cell shows the error {text}.
  remedy: Mend its formula, or type the value.
schedule.ignored-moment:
  fault: The column {column} is ignored, but it holds moments, which the check leaves out.
  remedy: >-
    If they act on the joint, take the column out of 'ignore', and give it under 'columns' as one of: {keys}.
    If they do not, delete the column.
schedule.like-ids:
  fault: "{id} looks like {earlier}, but they are checked as two joints, each with its own loads."
  remedy: If they are one joint, type the id in one way. If not, give them ids that differ more.
schedule.lone-id:
  fault: Row {row} has {text} and nothing else.
  remedy: If it is a joint, fill in its cells. If it is a note or a subtitle, start it with '# ' or '※'.
schedule.long-cell:
  fault: The cell has more than {count} characters.
  remedy: Shorten it.
schedule.lost-id:
  fault: Row {row} has no id, but has a joint's value under {column}.
  remedy: Give the row its id. A row that adds a load to the joint above has only a load's cells.
schedule.merged-across:
  fault: The cell is merged with the one to its left.
  remedy: Give each column its own cell.
schedule.multiplier:
  fault: "{text} has a multiplier, which is not applied."
  remedy: Write the numbers in full, or use a unit such as kN.
schedule.no-column:
  fault: The joint needs a load, and the schedule has no columns for loads.
  remedy: Add them, such as 'load.name', and give each load a row. 'cvcheck init FILE.xlsx' shows them.
schedule.no-column/key:
  fault: The joint needs {key}, and the schedule has no column for it.
schedule.no-heading:
  fault: Column {letter} has the value {text}, but no heading.
  remedy: Give the column a heading or, if it does not matter, list {letter} under 'ignore'.
schedule.no-id:
  fault: Row {row} has no id, and no joint above it.
  remedy: Give it an id.
schedule.no-id-column:
  fault: "{file} has no column {column} for the joints' ids in its first {rows} rows."
schedule.not-an-id:
  fault: "{text} is not an id."
  remedy: Give the joint's id. For another load, leave the cell empty.
schedule.not-of-class:
  fault: "{material_class} joints have no key {key}."
  remedy: Leave the cell empty, or correct the joint's material class.
schedule.rival-columns:
  fault: The columns {first} and {second} both give {key}.
  remedy: Keep one column for the key. A second load goes in a row of its own.
schedule.rows-disagree:
  fault: "{value} disagrees with {earlier} in row {row}, which is the same joint."
  remedy: Make them the same or, if these are two joints, give each its own id.
schedule.several-sheets:
  fault: "Several sheets of {file} look like the schedule: {sheets}."
  remedy: Choose one with 'sheet'. To check several, give a list of schedules.
schedule.unit-not-taken:
  fault: This column cannot be in {unit}.
  remedy: Give plain numbers, and take the unit out of the heading.
schedule.units-disagree:
  fault: The unit {unit} disagrees with the column's {other}.
  remedy: Use one unit for the column, or give a unit in each cell and none above.
schedule.unknown-heading:
  fault: The heading {column} is not a key.
schedule.unknown-key:
  fault: No material class has the key {key}.
schedule.whole-and-part:
  fault: Another cell of the row gives this value in another form.
  remedy: Give either the whole or its parts, such as a force or its components.
specification.is-bonding-system:
  fault: This is a bonding system, not a specification.
  remedy: Check the file that refers to it.
specification.is-curve:
  fault: This is a curve, not a specification.
  remedy: Check the file that refers to it.
specification.is-rule-file:
  fault: This is a rule file, not a specification.
  remedy: Check the file that refers to it.
specification.misnamed:
  fault: "{file} looks like a specification, but is not checked because of its name."
  remedy: End its name with .yaml, or move it out of the folder.
specification.too-many-errors:
  fault: Too many errors to go on.
  remedy: Mend these first.
waiver.unknown-load:
  fault: This joint has no load {name}.
waiver.unknown-rule:
  fault: This joint has no rule {name}.
workbook.chart-sheet:
  fault: The sheet {sheet} has no cells.
  remedy: Name a sheet of keys and values.
workbook.value-beside:
  fault: "{value} is in column C, which is not read. The value of {key} that is used is {used}, in column B."
  remedy: If it is the value, move it to column B. If not, delete it.
workbook.value-beside/empty:
  fault: "{value} is in column C, which is not read. Column B is empty, so {key} has no value."
  remedy: If it is the value, move it to column B. If not, delete it.
workbook.list-across:
  fault: The values of {key} seem to go on beyond column B.
  remedy: Give each value a row of its own, and repeat the key. Only column B is read.
workbook.misnamed-sheet:
  fault: "{file} looks like a specification, but is not checked because it has no sheet named 'cvcheck'."
  remedy: Rename the sheet {sheet} to 'cvcheck', or move the file out of the folder.
workbook.no-joint-sheet:
  fault: The workbook has no sheet named 'Joints' or '継手'.
  remedy: "Give the sheet of joints one of those names. The sheets are: {sheets}."
workbook.no-key:
  fault: The value {value} has no key.
  remedy: Write its key in column A. For a list, repeat the key on each row.
workbook.no-main-sheet:
  fault: "This workbook is not a specification: it has no sheet named 'cvcheck'."
  remedy: Add that sheet, with 'cvcheck' in A1 and 1 in B1, or name the workbook under a YAML file's 'schedule'.
workbook.other-format:
  fault: A spreadsheet in this format cannot be read.
  remedy: Save it as .xlsx, with no password.
workbook.repeated-key:
  fault: "{key} is also given at {place}."
  remedy: Give each key once. Number the items of a list from 1, as in 'attachments.1.file'.
workbook.two-sheets:
  fault: The sheets {first} and {second} have the same purpose, and only one can be read.
  remedy: Move the rows of both onto one sheet.
workbook.units-disagree:
  fault: The unit {unit} disagrees with the key's {other}.
  remedy: Give the unit in the key or in the value, and not in both.
workbook.unopened:
  fault: "{file} is not checked, since it cannot be opened to see what it is."
workbook.unread-joints:
  fault: The sheet {sheet} looks like joints, but is not checked.
  remedy: Move its rows to the sheet {joints}. If it is not meant to be checked, start its name with '#'.
