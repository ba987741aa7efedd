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
review.unread:
  fault: The checklist {file} has answers that do not count, because nothing names it.
  remedy: Name it as 'review_file', or save it over the checklist that is named. If it is obsolete, move it elsewhere.
review.unread/rejection:
  fault: The checklist {file} has a rejection for {subject} that does not count, because nothing names the checklist.
  remedy: Name it as 'review_file', or save it over the checklist that is named. If it is obsolete, move it elsewhere.
rule.no-result:
  fault: "The rule has no result: {reason}."
rule.no-result-at:
  fault: "The rule at {place} has no result: {reason}."
rules.load-unexamined:
  fault: No rule that can fail applies to this load. Widen the 'when' of a rule for each load, or remove the load.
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
waiver.other-approver:
  fault: "The waiver does not apply: {by} is not an approver under the policy at {place}. It lists {approvers}."
waiver.too-far-over:
  fault: "The waiver does not apply: the policy at {place} allows up to {ceiling}, and the utilisation is {utilisation}."
waiver.too-long:
  fault: "The waiver does not apply: the policy at {place} allows {longest}, so it must expire by {date}."
waiver.unbounded:
  fault: >-
    The waiver has no ceiling, and covers {check} at {utilisation}. Add 'up_to' with the utilisation that was approved.
waiver.unused:
  fault: The waiver of {rule} covers no failure. Remove it.
