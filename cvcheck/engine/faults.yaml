example.other-class:
  fault: The rule does not apply to {material}.
example.unknown-name:
  fault: "{name} is not an input or a derived quantity."
joint.unknown-companion:
  fault: "{part} acts with {name}, which the joint does not have."
note.no-result:
  fault: "It has no result: {reason}."
quantity.no-result:
  fault: "The formula at {place} has no result: {reason}."
review.open:
  fault: The item is open. Answer it in the checklist workbook, or under 'review'.
review.open-again:
  fault: The item is open. {why} Write the checklist again, and answer it there.
review.rejected:
  fault: Rejected by {by} on {date}. {comment}
rule.no-result:
  fault: "The rule has no result: {reason}."
rule.no-result-at:
  fault: "The rule at {place} has no result: {reason}."
rules.never-together:
  fault: "These rules check each load alone. Give the rule file 'extends: [default]', or state the sum as one load."
rules.none-apply:
  fault: "Nothing was checked. Give the rule file 'extends: [default]', or rules for this class."
rules.override-checks-alone:
  fault: >-
    With the override at {place}, {rule} checks each load alone, but these loads act together. Build the override on the
    formula as it was, {formula}, or leave that and add a rule.
rules.override-ignores-input:
  fault: >-
    With the override at {place}, {rule} ignores {name}, which this joint states. Build the override on the formula as
    it was, {formula}, or leave that and add a rule.
waiver.beyond-measure:
  fault: >-
    The waiver has no ceiling, and covers {check}, which has no finite utilisation. Mend the joint, and add 'up_to'.
waiver.expired:
  fault: The waiver of {rule} expired on {date}. Renew or remove it.
waiver.unbounded:
  fault: >-
    The waiver has no ceiling, and covers {check} at {utilisation}. Add 'up_to' with the utilisation that was approved.
waiver.unused:
  fault: The waiver of {rule} covers no failure. Remove it.
