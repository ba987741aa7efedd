curve.cut-off-before-knee:
  fault: The cut-off comes at fewer cycles than the knee.
  remedy: Check both numbers of cycles. They may be swapped.
curve.doubt:
  fault: "The fit of the curve {curve} left a doubt ({kind}): {doubt}"
  remedy: >-
    Then fit the curve again. Or, if you have evidence that it holds, take this entry out of 'doubts' in {file} and give
    the evidence under 'source'.
curve.no-knee:
  fault: "'fatigue_limit' is the range at the knee, but the curve has no 'knee'."
  remedy: "Add 'knee', or give the limit as a stress."
curve.ratios-swapped:
  fault: stress_ratio_min is above stress_ratio_max.
  remedy: Swap them.
