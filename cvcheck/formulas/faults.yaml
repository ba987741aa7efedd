formula.argument-count:
  fault: "{function}() takes {wanted} value(s), not {found}."
  remedy: Correct the call.
formula.caret:
  fault: "'^' is not a power here."
  remedy: Write ** instead.
formula.choice-of-tables:
  fault: "'if' cannot choose between tables."
  remedy: Look a value up in each.
formula.comment:
  fault: A formula cannot contain '#'.
  remedy: Put comments on a line of their own.
formula.days-and-hours:
  fault: A difference of dates is in days, and a duration is in hours.
  remedy: Divide the duration by 24.
formula.division-by-zero:
  fault: it divides by zero, or takes the logarithm of zero
formula.in-needs-name:
  fault: Only a name can come before 'in'.
  remedy: Give the value a name as a quantity.
formula.key-count:
  fault: "{name} takes {wanted} key(s), not {found}."
  remedy: Correct the formula.
formula.key-unit:
  fault: The keys of {name} are held in {wanted}, but it is given {found}.
  remedy: Correct the formula, or write the keys as plain numbers.
formula.mixed-parts:
  fault: The formula mixes values of each {kinds}.
  remedy: Gather one of them first, with min(), max() or sum(), as a quantity.
formula.nested-gathering:
  fault: "{function}() gathers over all the parts, inside a formula for each part."
  remedy: Give it a name as a quantity of its own.
formula.nested-together:
  fault: "{function}() is inside another gathering."
  remedy: Give it a name as a quantity of its own.
formula.no-day:
  fault: the day of the run is not known here
formula.no-entry:
  fault: the table {name} has no entry {key}
formula.no-parts:
  fault: "{function}() has no {part} to work on"
formula.no-value:
  fault: "{name} has no value here"
formula.not-a-choice:
  fault: "{name} is never {text}."
formula.not-a-date:
  fault: "{text} is not a date"
formula.not-a-number:
  fault: the result is not a number
formula.not-allowed:
  fault: "A formula cannot contain this: {kind}."
  remedy: Use numbers, names, + - * / **, comparisons, and, or, not, 'a if condition else b', and known functions.
formula.not-finite:
  fault: the result is not a finite number
formula.nothing-to-gather:
  fault: "{function}() of one value needs a value of each load."
  remedy: Correct the formula.
formula.number-too-large:
  fault: A number in the formula is too large.
  remedy: Check its exponent.
formula.out-of-range:
  fault: a function or power is given a value outside its range
formula.outside-table:
  fault: "{key} is outside the table {name}, which runs from {first} to {last}"
formula.overflow:
  fault: a result is too large
formula.plugin-failed:
  fault: "{function}() of the plugin {plugin} failed: {cause}"
formula.syntax:
  fault: "{text} is not a formula."
  remedy: Write units nowhere, 85 % as 0.85, and comparisons as <=, >= or ==.
formula.takes-one-value:
  fault: "{function}() takes one value."
  remedy: Correct the call.
formula.together-with-rows:
  fault: a spectrum or history cannot be gathered together with other loads
formula.too-deep:
  fault: The formula is nested deeper than the limit of {limit} levels.
  remedy: Split it into named quantities.
formula.too-long:
  fault: The formula is longer than the limit of {limit} characters.
  remedy: Split it into named quantities.
formula.unknown-function:
  fault: Unknown function {name}.
formula.unknown-name:
  fault: Unknown name {name}.
formula.wrong-result:
  fault: The formula gives {found}, not {wanted}.
formula.wrong-type:
  fault: "{user} needs {wanted}, but has {found}."
  remedy: Correct the formula.
