rules.applies-to-missing:
  fault: "'applies_to' is missing."
  remedy: "Add it, as in 'applies_to: [adhesive]'."
rules.bad-name:
  fault: "{name} cannot be a name in a formula."
  remedy: Choose another name.
rules.item-per-part:
  fault: A review item is asked for a whole joint, so its condition cannot name the value of one load.
  remedy: Gather with any() or all().
rules.check-per-part:
  fault: A Python check is for the whole joint.
  remedy: Gather with any() or all().
rules.enforced-loosened:
  fault: "Another rule file loosens {name}, which was asked for: {change}."
  remedy: Undo the change, or leave that file out of --rules.
rules.extends-cycle:
  fault: "There is a cycle: {chain}."
  remedy: Remove one of these from 'extends'.
rules.field-place:
  fault: A field of {material_class} joints cannot be per {place}.
rules.id-taken:
  fault: The id {id} is already used at {place}.
rules.input-overridden:
  fault: "{name} is an input, so a formula would not replace its value."
  remedy: Override a quantity that uses it.
rules.locked:
  fault: "{rule} is locked at {place}, but {change}."
rules.mixed-parts:
  fault: This mixes values of each {kinds}.
  remedy: Gather one of them first, with min(), max() or sum(), as a quantity.
rules.name-taken:
  fault: The name {name} is already used at {place}.
  remedy: Choose another name, or change that one under 'overrides'.
rules.not-overridable:
  fault: "{key} cannot be overridden on {name}."
rules.not-per-part:
  fault: "{name} is not a value of each {part}."
  remedy: Correct the formula.
rules.nothing-to-override:
  fault: There is no rule or quantity {name} to override.
rules.off-without-reason:
  fault: "{name} is switched off with no reason."
  remedy: Add 'reason:' beside it.
rules.other-unit:
  fault: Formulas compute in N, mm and MPa, so the unit cannot be {unit}.
  remedy: "Write 'unit: {usual}'. A parameter's value can carry its own unit, as in '5 {typed}'."
rules.parameter-defined:
  fault: The parameter {name} is already defined at {place}.
  remedy: To change it, give only its '{key}', and a 'source' or 'reason'.
rules.parameter-has-no-unit:
  fault: The parameter is declared with no unit.
  remedy: Give a plain number.
rules.percentage-against-number:
  fault: "{part}, at character {position} of the formula, sets a percentage against {number}, which is {large} %."
  remedy: For {number} %, write {fraction}. For {large} %, use a parameter whose value has the % sign.
rules.percentage-ambiguous:
  fault: "{text} could mean {small} % or {large} %."
  remedy: Write '{small} %' or {fraction}. If you mean {large} %, write that with its % sign.
rules.quantity-cycle:
  fault: "There is a cycle of quantities: {chain}."
  remedy: Define one of them without the others.
rules.remedy-per-part:
  fault: The remedy names a value of each {part}, but the rule is not checked for each {part}.
  remedy: Gather it with min(), max() or sum().
rules.table-key-g:
  fault: "{text} could be a mass or an acceleration."
  remedy: Write it in kg or in m/s2.
rules.table-key-units:
  fault: The keys of the table are not all of one kind.
  remedy: Give each key a unit of the same dimension, or give none a unit.
rules.table-order:
  fault: The key {key} is not above the key before it, {before}.
  remedy: Give each key once, in rising order.
rules.required:
  fault: This project requires the rules {name}, and they are not in force.
  remedy: Give the rule file of that name with --rules.
rules.too-many-entries:
  fault: The rule files have more than the limit of {limit} entries.
  remedy: Use fewer.
rules.too-many-files:
  fault: More than the limit of {limit} rule files.
  remedy: Combine some.
rules.too-many-operations:
  fault: The formulas of {material} exceed the limit of {limit} operations.
  remedy: Use fewer or shorter formulas.
rules.unit-not-given:
  fault: "{name} is declared in {unit}, but {part} gives {found}."
  remedy: Correct whichever is wrong, so that the two agree.
rules.unknown-check:
  fault: No loaded plugin has the check {name}.
  remedy: Install that plugin.
rules.unknown-class:
  fault: Unknown material class {name}.
rules.unknown-parameter:
  fault: Unknown parameter {name}.
rules.unknown-rule:
  fault: There is no rule {name}.
rules.unknown-set:
  fault: Unknown rule set {name}.
rules.unlike-dimensions:
  fault: "{part}, at character {position} of the formula, mixes {left} with {right}."
  remedy: Correct the formula. If it is empirical, make its coefficient a parameter with a 'unit'.
