fatigue.cycle-undefined:
  fault: "The cycle is not defined once by: {keys}."
  remedy: Give stress_range (or stress_amplitude) with stress_ratio (or mean_stress); or stress_max with stress_min.
fatigue.key-does-not-apply:
  fault: "{key} does not go with {kind}."
  remedy: Remove it.
fatigue.key-missing:
  fault: "{key} is missing."
  remedy: "Add it, as in '{name}: {example}'."
fatigue.max-below-min:
  fault: stress_max must be greater than stress_min.
  remedy: Tension is positive, so of -10 MPa and -150 MPa the greater is -10 MPa.
fatigue.cannot-ride:
  fault: "The load {name} cannot be in 'with', which is for other loads of constant amplitude that have no 'with' themselves."
  remedy: "Of this joint's loads, these can: {names}. Give a stress that is always there as 'static_stress' on the joint."
fatigue.cannot-carry:
  fault: "'with' does not go with {kind}, since only a load of constant amplitude can carry others."
  remedy: Give a stress that is always there as 'static_stress' on the joint.
fatigue.range-or-amplitude:
  fault: Does the column {column} hold the stress range or the amplitude, which is half of it?
  remedy: "Say so in its heading, or with 'stress_is: range' or 'stress_is: amplitude'."
fatigue.range-or-amplitude-conflict:
  fault: The column {column} is headed as the {headed}, but is said to be the {stated}.
  remedy: Correct one of them.
fatigue.stress-too-large:
  fault: A stress is too large to be a number.
  remedy: Check the units.
fit.bad-runout-at:
  fault: --runout-at must be a number of cycles.
  remedy: Give the cycles at which tests were stopped, such as 1e7.
fit.bad-slope:
  fault: --slope must be from 0.5 to 50.
  remedy: Give m in log N = log c − m · log Δσ, such as 7.
fit.curve-needs-ratio:
  fault: A curve file needs the stress ratio of the tests.
  remedy: Give it with --stress-ratio.
fit.few-failures:
  fault: The curve rests on only {count} failures, too few to show the scatter.
  remedy: Test until there are at least {fewest} failures.
fit.inverted-marks:
  fault: &inverted-marks >-
    The tests read as run-outs are shorter than the failures (medians {stopped} and {failed} cycles), so the marks seem
    to be the wrong way round.
  remedy: Check the marks against the test records, and correct them.
fit.inverted-marks/yes-or-no:
  fault: *inverted-marks
  remedy: >-
    If yes or 1 under {column} is a failure, name the column with --failed-column. Or write Failure and RunOut in it,
    and Suspended for a test that was stopped early.
fit.marks-disagree:
  fault: Row {row} is fitted as a failure, but has {mark} under {column}.
  remedy: Make the marks agree or, if the column does not matter, name it with --ignore.
fit.maximum-needs-ratio:
  fault: A maximum stress gives no range without the stress ratio.
  remedy: Give --stress-ratio or --ratio-column.
fit.mixed-ratios:
  fault: "The tests are at different stress ratios: {ratios}."
  remedy: Choose among them with --where and {column}, or ask for --pool.
fit.narrow-span:
  fault: The slope comes from failures between only {least} and {most} MPa.
  remedy: &widen-the-span Test over a wider span of stress, or fix the slope with --slope.
fit.no-curve:
  fault: The tests give a slope of {slope}, which is not that of an S-N curve.
  remedy: Check the columns, or use --slope.
fit.no-cycles-column:
  fault: "{file} has no column of cycles."
  remedy: Name the column of cycles with --cycles-column.
fit.no-stress-column:
  fault: "{file} has no column of stress ranges."
  remedy: Head it 'stress range (MPa)', or name it with --stress-column.
fit.no-tests:
  fault: "{file} has no tests in the chosen columns."
  remedy: Choose another series with --stress-column.
fit.not-a-curve-file:
  fault: "{path} is not a curve file, and will not be overwritten."
  remedy: Choose another name.
fit.not-a-test:
  fault: "Row {row}: the stress and the cycles must be more than zero, and of a real test."
  remedy: Correct the row.
fit.not-cycles:
  fault: The column {column}, from {least} to {most}, seems to hold thousands, millions or logarithms of cycles.
  remedy: Give plain numbers of cycles, or head the column like 'cycles (×10^3)' or 'log N'.
fit.not-logarithms:
  fault: The column {column} is headed as a logarithm, but {value} is too large for log N to base 10.
  remedy: Give plain numbers of cycles, or head the column like 'cycles (×10^3)' or 'log N'.
fit.one-level:
  fault: Every failure is at one stress level, {stress} MPa, which gives no slope.
  remedy: Test at another level, or fix the slope with --slope.
fit.pooled-groups:
  fault: >-
    The column {column} parts the failures into groups ({groups}) whose lives differ by a factor of {factor}, so the
    curve flatters the weakest.
  remedy: Fit one group at a time with --where or, if the column does not matter, name it with --ignore.
fit.pooled-ratios:
  fault: The stress ratios {ratios} are pooled, so the curve flatters the highest of them.
  remedy: Fit one stress ratio at a time, with --where.
fit.possible-runouts:
  fault: No run-outs are marked, but {count} test(s) end at or just past {cycles} cycles, where tests are often stopped.
  remedy: &say-where-tests-stopped >-
    If they were stopped, fit with --runout-at {stop}. If every test broke, give --runout-at a number well above the
    longest life.
fit.ratio-conflict:
  fault: --stress-ratio disagrees with the file's own column.
  remedy: Leave it out. To choose among the file's ratios, use --where.
fit.rival-columns:
  fault: "Several columns could be meant: {columns}."
  remedy: Choose one with {flag}, by its heading or its number.
fit.row-numbers:
  fault: The column {column} numbers the rows, so it is not the cycles.
  remedy: Name the column of cycles with --cycles-column.
fit.short-lives:
  fault: The median life is only {cycles} cycles, so the lives may be in thousands.
  remedy: If they are, head the column like 'cycles (×10^3)'.
fit.small-slope:
  fault: The slope is only {slope}, so life hardly depends on stress.
  remedy: Check the columns, or use --slope.
fit.stress-kind-conflict:
  fault: The column {column} is headed as the {headed}, but is said to be the {stated}.
  remedy: Give --stress-is {kind}, or correct the heading.
fit.stress-kind-unknown:
  fault: Does the column {column} hold the stress range or the amplitude, which is half of it, or the maximum?
  remedy: Say so in its heading, or with --stress-is range, amplitude or maximum. A maximum needs the stress ratio too.
fit.stress-not-usable:
  fault: The column {column} is headed as a minimum or a mean stress, which gives no range.
  remedy: Name the range, the amplitude or the maximum with --stress-column.
fit.too-few-failures:
  fault: There are only {count} failure(s) to fit.
  remedy: A curve needs at least {fewest}.
fit.uncertain-slope:
  fault: The slope of {slope} has a standard error of {error}, so the tests hardly show one.
  remedy: *widen-the-span
fit.unknown-mark:
  fault: "Row {row}: {mark} under {column} is not understood."
  remedy: >-
    Write Failure or RunOut. Or name the column with --failed-column if yes or 1 is a failure, with --runout-column if
    that is a run-out, or with --ignore if the column does not matter.
fit.unmarked-runouts:
  fault: "{count} tests end at about {cycles} cycles and no failure is longer, so they seem to be run-outs."
  remedy: *say-where-tests-stopped
history.modulus-missing:
  fault: The history is strain, and needs the elastic modulus.
  remedy: "Add it, as in 'modulus: 70 GPa'."
history.modulus-unused:
  fault: The history is already stress.
  remedy: Remove 'modulus', or correct the unit.
history.never-turns:
  fault: The column {column} of {file} only rises or only falls, as time or a row number does.
  remedy: >-
    Name the column of stress or strain with 'column'. If the load is one rise, give it as 'stress_max', 'stress_min'
    and 'cycles'.
history.one-sample:
  fault: "{file} has only one sample."
  remedy: A history needs two or more.
history.sample-too-large:
  fault: A sample in {file} is too large.
  remedy: Check the units.
matrix.axes-in-doubt:
  fault: The corner {corner} does not say which is the rows. The first is taken.
  remedy: Write the rows, a backslash and the columns, as in 'range (MPa) \ mean (MPa)'.
matrix.key-does-not-apply:
  fault: "{key} does not go with the matrix {corner}."
  remedy: Remove it.
matrix.total-disagrees:
  fault: The counts of row {row} sum to {sum}, but its total is {total}.
  remedy: Correct one of them.
matrix.units-disagree:
  fault: "The units of the matrix disagree: {units}."
  remedy: Correct one of them.
spectrum.class-unreadable:
  fault: "{text} cannot be read as a stress or a bin."
  remedy: Write a number, or two edges as in 20-40. 'decimal' says which mark is the decimal one.
spectrum.counts-number-the-rows:
  fault: The column {column} runs 1, 2, 3…, so it seems to number the rows and not to count cycles.
  remedy: "Name the counts with 'cycles_column'. They may be: {columns}."
spectrum.counts-per-period:
  fault: The counts under {column} are for one period, not for the whole service.
  remedy: "Give the load the number of such periods, as in 'repeats: 25'."
spectrum.cumulative-above:
  fault: The line {line} suggests that the counts are exceedances. They are taken as the cycles of each row.
  remedy: "Say so with 'cumulative: true' or 'cumulative: false'."
spectrum.cumulative-levels:
  fault: Exceedances need one stress ratio or one mean stress for all their rows.
  remedy: Make a load of each with 'where', or give the cycles of each row.
spectrum.cycles-or-bins:
  fault: Are {first} and {second} the stresses of each cycle, or the edges of bins of stress range?
  remedy: "Say so with 'pairs_are: cycles' or 'pairs_are: bin_edges'."
spectrum.level-twice:
  fault: "{key} is given both here and in the spectrum."
  remedy: Remove one of them.
spectrum.listed-shares:
  fault: The cycles of the blocks sum to 1, so they look like shares.
  remedy: Give each block its number of cycles.
spectrum.may-be-cumulative:
  fault: Does each count under {column} include the cycles of all greater stresses?
  remedy: "Say so with 'cumulative: true' or 'cumulative: false'."
spectrum.multiplier-above:
  fault: The line {line} has a multiplier that cannot be applied to this table.
  remedy: Give plain stresses and plain numbers of cycles.
spectrum.negative-count:
  fault: The count is negative.
  remedy: Correct the cell in row {row}.
spectrum.no-count-column:
  fault: &no-count-column "{file} has no column of counts."
spectrum.no-count-column/matrix:
  fault: *no-count-column
  remedy: Put the stresses of the columns in the same row as the corner.
spectrum.no-cycles:
  fault: The spectrum has no cycles.
  remedy: Check its counts.
spectrum.no-pairs:
  fault: The table has no columns of from and to, or of minimum and maximum.
  remedy: Remove it.
spectrum.no-range:
  fault: &no-range The stress range must be more than zero.
  remedy: Correct the cell in row {row}.
spectrum.no-range/matrix:
  fault: *no-range
  remedy: Check the order in the corner, and head each bin with its upper edge.
spectrum.no-stress-column:
  fault: "{file} has no column of stress ranges."
spectrum.not-cumulative:
  fault: Row {row} has more cycles than a row of lower stress, so the counts are not exceedances.
  remedy: Correct the count, or give the cycles of each row.
spectrum.not-shares:
  fault: The counts of {file} sum to {total}, but shares sum to 1, or to 100 %.
  remedy: Give every share, or plain numbers of cycles without 'total_cycles'.
spectrum.outside-bin:
  fault: The stress is outside its bin.
  remedy: Correct the cell in row {row}.
spectrum.peak-unused:
  fault: The column {column} of {file} would be ignored.
  remedy: Give it a column of stress ratios or means, or only the maximum and minimum.
spectrum.period-above:
  fault: The line {line} suggests that the counts are for one period. They are taken as the whole service.
  remedy: "Give the load the number of such periods, as in 'repeats: 25', or else 'repeats: 1'."
spectrum.range-disagrees:
  fault: The stress range disagrees with the maximum minus the minimum.
  remedy: Correct the cell in row {row}.
spectrum.ratio-and-mean:
  fault: "{file} has both stress ratios and means."
  remedy: Choose one with 'ratio_column' or 'mean_column'.
spectrum.ratio-of-one:
  fault: A stress ratio of 1 has no stress range.
  remedy: Correct the cell in row {row}.
spectrum.rival-columns:
  fault: "Several columns fit: {columns}."
  remedy: Settle it with '{key}'.
spectrum.shares:
  fault: The counts of {file} sum to {total}, so they look like shares and not numbers of cycles.
  remedy: "Give the spectrum the number of cycles that they share, as in 'total_cycles: 1e8'."
spectrum.unlike-blocks:
  fault: This block has other keys than the first.
  remedy: Give every block in the same way.
spectrum.unused-column:
  fault: The column {column} of {file} holds numbers, and is not used.
  remedy: "If it does not matter, add 'ignore: [{column}]'."
spectrum.unused-factor:
  fault: The column {column} of {file} is not used, and may hold counts or a factor.
  remedy: >-
    If it holds the counts, name it with 'cycles_column'. If it multiplies the counts or stresses, work it into them or
    into 'repeats'. Once it does not matter, add 'ignore: [{column}]'.
weibull.unlimited:
  fault: A distribution needs a finite number of cycles.
  remedy: Give the cycles of the service life.
