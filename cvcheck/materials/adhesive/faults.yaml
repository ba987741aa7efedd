adhesive.arm-without-direction:
  fault: "'at' needs the direction of the load."
  remedy: "Give components, as in 'force: {{y: -500 N}}' or 'acceleration: {{y: -1 g}}'."
adhesive.arm-without-shape:
  fault: "'at' needs the shape of the bond."
  remedy: Replace 'bond_area' with 'bond', and give its 'width' and 'length', or its 'diameter'.
adhesive.block-missing:
  fault: "{key} is missing."
  remedy: Add it here or in {file}.
adhesive.cohesive-failure-twice:
  fault: "'cohesive_failure' is given both directly and by tests."
  remedy: Remove it, or remove 'cohesive_column'.
coupons.cohesive-failure-twice:
  fault: Cohesive failure is given both for this coupon and for its bonding system.
  remedy: Clear that of the bonding system, and give it for every unaged coupon.
adhesive.field-differs-from-lap:
  fault: "'{key}' and 'lap.{key}' differ, so your company's rules and the built-in ones judge different joints."
  remedy: Correct one of them.
adhesive.foot-not-stated:
  fault: "'stiff_foot' is missing, and the load {load} bends the bond."
  remedy: >-
    Add 'stiff_foot: true' if the foot is thick or ribbed enough not to bend. The calculation does not hold for a foot
    that bends.
adhesive.foot-not-stated/item:
  fault: "'stiff_foot' is missing, and the item bends the bond."
  remedy: >-
    Add 'stiff_foot: true' if the foot is thick or ribbed enough not to bend. The calculation does not hold for a foot
    that bends.
adhesive.lap-differs-from-layer:
  fault: "'lap.{key}' differs from 'adhesive_layer.{other}' at {place}."
  remedy: They describe the same layer. Correct one of them, or give the joint an 'adhesive_layer' of its own.
adhesive.no-layer:
  fault: "'adhesive_layer' is missing, and 'foot_thickness' needs it."
  remedy: Give 'adhesive_layer.thickness' and 'adhesive_layer.shear_modulus', on the joint or on its bonding system.
parts.not-forces:
  fault: The results of 'part_tests' are stresses.
  remedy: Give the force that broke each part, such as 2100 N.
adhesive.given-twice:
  fault: "{key} is also given by {file}."
  remedy: Remove one of them.
adhesive.moment-without-direction:
  fault: "'moment' needs the direction of the force beside it."
  remedy: "Give components, as in 'force: {{y: -500 N}}' or 'acceleration: {{y: -1 g}}'."
adhesive.moment-without-shape:
  fault: "'moment' needs the shape of the bond."
  remedy: Replace 'bond_area' with 'bond', and give its 'width' and 'length', or its 'diameter'.
adhesive.no-cohesive-failure:
  fault: "'cohesive_failure' is missing."
  remedy: "Add it, as in 'cohesive_failure: 85 %', or give the tests a 'cohesive_column'."
coupons.no-cohesive-failure:
  fault: This unaged coupon has no cohesive failure.
  remedy: Give it for every unaged coupon, as in 85 %.
adhesive.no-coupon-lap:
  fault: The joint has a 'lap', but its coupons have none to compare it with.
  remedy: Add the coupons' 'lap' under 'strength' in {file}.
adhesive.no-joint-lap:
  fault: The coupons have a 'lap' under 'strength', but the joint has none.
  remedy: Add the joint's own 'lap'.
adhesive.overlap-across-load:
  fault: The overlap is {overlap} mm, but the load {load} runs along {axis}, where the bond is {side} mm long.
  remedy: Give the side that lies along the load as the overlap. The width is along x, and the length along y.
adhesive.one-bond:
  fault: The bond area is given as {stated} mm², but the size of the bond gives {area} mm².
  remedy: Correct the one that is wrong, or leave out the area.
adhesive.overlap-beyond-area:
  fault: With this overlap, the bond would be narrower than it is thick.
  remedy: Check the units of 'overlap', 'bond_line' and 'bond_area'.
adhesive.overlap-beyond-bond:
  fault: The overlap of {overlap} mm is longer than the bond, which is {width} mm × {length} mm.
  remedy: Correct the overlap or the size of the bond.
adhesive.overlap-not-a-side:
  fault: The overlap of {overlap} mm is neither side of the bond, which is {width} mm × {length} mm.
  remedy: Give the side that lies along the load as the overlap.
adhesive.round-lap:
  fault: A round bond has no single overlap.
  remedy: Give a lap a 'bond' with 'width' and 'length', or 'bond_area'.
adhesive.unknown-load:
  fault: The joint has no load named {name}.
  remedy: Its loads are {names}.
coupons.aged-are-unaged:
  fault: "{count} of the {total} aged coupons are the unaged coupons again."
  remedy: Give the results after ageing. If one table has both, choose the rows of each with 'where'.
coupons.aged-temperatures:
  fault: Aged coupons of one condition are at several temperatures, and are read as one series.
  remedy: Give each its own text under 'condition', so that the worst governs.
coupons.area-contradicted:
  fault: "{file} gives a bond area of {stated} mm² under {names}, but 'area' is {area} mm²."
  remedy: "Correct 'area' or, if that is not the bond's size, add 'ignore: [{name}]'."
coupons.block-below:
  fault: The coupons from row {row} stand apart from those above and are unlike them, but all are read as one series.
  remedy: If they are one series, close the gap. If they are not, move them to a table of their own.
coupons.block-beside:
  fault: "{count} numbers from this cell down look like more results, but only the column {column} is read."
  remedy: >-
    If they belong to this series, move them under its results. If they do not, move them to a table of their own, or
    name their column under 'ignore'.
coupons.cohesive-contradicted:
  fault: Row {row} of {file} has {text} under {column}, but 'cohesive_failure' is {declared} %.
  remedy: >-
    Give the worst coupon's share, or read it with 'cohesive_column'. If the column means something else, add 'ignore:
    [{heading}]'.
coupons.cohesive-fractions:
  fault: The column {column} is in %, but no value is above 1. They are read as percentages.
  remedy: Write each share with its sign, as in 85 %.
coupons.cohesive-marks:
  fault: The column {column} holds only 0 or 1, which may be marks. 1 is read as 100 % cohesive failure.
  remedy: Write each share with its sign, as in 100 %, or write 'cohesive' or 'adhesive'.
coupons.cohesive-marks/rows:
  fault: The column {column} holds only 0 or 1, which may be marks. 1 is read as 100 % cohesive failure.
  remedy: Write each share with its sign, as in 100 %.
coupons.cohesive-range:
  fault: "Row {row}: cohesive failure is {number}, which is not from 0 to 100 %."
  remedy: Write a fraction (0.85) or a percentage (85 %), or head the column '{column} (%)'.
coupons.declared-too:
  fault: "The bonding system gives {key}, and also has coupons of the series '{series}'."
  remedy: Clear the value, so that the coupons give it, or delete those coupons.
coupons.fracture-not-judged:
  fault: Row {row} records the fracture as {text}, which is not judged.
  remedy: "Name the column with 'cohesive_column: {heading}', or add 'ignore: [{heading}]'."
coupons.failure-mode:
  fault: "Row {row}: {text} does not say how much of the bond failed cohesively."
  remedy: >-
    Write the share of the fracture surface, as in 70 %. Or remove 'cohesive_column', and give the worst coupon's share
    as 'cohesive_failure'.
coupons.hidden-summary:
  fault: Row {row} looks like a summary of the coupons above it.
  remedy: If it is a summary, label it 'Mean' or 'SD'. If it is a coupon, list it like the others.
coupons.impossible-strength:
  fault: "{series} has a strength that no material has."
  remedy: Check the units and the area.
coupons.interfacial-column:
  fault: The column {column} gives failure at the interface, which is the opposite of cohesive failure.
  remedy: Add a column of cohesive failure, and name that under 'cohesive_column'.
coupons.names-among-keys:
  fault: Named series are mixed with the keys of one series.
  remedy: Move those keys under each name.
coupons.no-area:
  fault: The results are forces, and the method needs strengths.
  remedy: Give the coupons' bond 'area' too; a list goes under 'values' beside it.
coupons.no-result:
  fault: This coupon has no strength.
  remedy: Give its strength, or both its breaking force and its bond area.
coupons.no-rows:
  fault: "The bonding system {system} has no coupons of the series '{series}'."
  remedy: Add them to the table of coupons, or give the bonding system {keys}.
coupons.no-scatter:
  fault: All the coupons have the same strength.
  remedy: Give each result as it was measured.
coupons.no-temperature:
  fault: This coupon is of the temperature series, but has no test temperature.
  remedy: Give the temperature at which it was tested, as in 60 °C.
coupons.not-positive:
  fault: "Row {row}: a coupon's result must be more than zero, not {value}."
  remedy: Write the size of the breaking load or strength, as it was measured.
coupons.one-source:
  fault: The tests need one source.
  remedy: Give one of 'file', 'values' and 'curves'.
coupons.pooled:
  fault: &pooled >-
    {series} falls into groups by {column}: the mean is {low} MPa for {weakest}, and {high} MPa for {strongest}.
  remedy: >-
    Add 'by: {heading}', so that the worst governs, or choose one with 'where'. If they are all of one condition, add
    'ignore: [{heading}]'.
coupons.pooled/curves:
  fault: *pooled
  remedy: &add-a-column >-
    Give the results in a table, with a column that tells the groups apart. Name that column under 'by', so that the
    worst governs, or under 'ignore' if they are all of one condition.
coupons.pooled/in-names:
  fault: *pooled
  remedy: >-
    Add a column of the conditions and name it under 'by', so that the worst governs, or choose one with 'where'. If
    they are all of one condition, add 'ignore: [{heading}]'.
coupons.pooled/parted:
  fault: *pooled
  remedy: >-
    Choose the worst value of {heading} with 'where', or part the rows 'by' a column that names both conditions. If they
    are all of one condition, add 'ignore: [{heading}]'.
coupons.pooled/unaged:
  fault: *pooled
  remedy: >-
    Choose the unaged coupons at room temperature with 'where'. If they are all of one condition, add 'ignore:
    [{heading}]'.
coupons.pooled/unaged-curves:
  fault: *pooled
  remedy: &add-a-column-for-the-unaged >-
    Give the results in a table, with a column that tells the groups apart. Choose the unaged coupons with 'where' or,
    if they are all of one condition, name that column under 'ignore'.
coupons.same-as-another-system:
  fault: The bonding system {system} has the same coupon results as {other}.
  remedy: Give each system its own results. If the two are one system, keep one of them.
coupons.separate-groups:
  fault: &separate-groups >-
    {series} falls into separate groups: {weak} coupons near {low} MPa, and {strong} near {high} MPa.
  remedy: *add-a-column
coupons.separate-groups/unaged:
  fault: *separate-groups
  remedy: *add-a-column-for-the-unaged
coupons.several-lots:
  fault: The coupons in {file} are of several lots.
  remedy: "Add 'by: {column}', so that each lot is judged alone. If they are all of one lot, add 'ignore: [{column}]'."
coupons.several-temperatures:
  fault: The coupons in {file} are at several temperatures.
  remedy: >-
    Add 'by: {column}', so that the worst governs, or choose one with 'where'. If they are all of one condition, add
    'ignore: [{column}]'.
coupons.strength-contradicted:
  fault: This strength is not the force over the area, which is {worked} MPa.
  remedy: Correct the one that is wrong, or clear the strength.
coupons.temperature-is-unaged:
  fault: Every temperature series repeats the unaged coupons.
  remedy: >-
    Give results at the service temperatures, apart from the unaged ones. If the joint serves only at room temperature,
    give 'retention: 1' in place of 'tests'.
coupons.too-few:
  fault: "{series} has too few coupons: {count}."
  remedy: Give at least {fewest}.
coupons.too-many:
  fault: "{series} has more than the limit of {most} coupons."
  remedy: If this is a load curve, list it under 'curves'.
coupons.unaged-conditions:
  fault: The unaged coupons are of several conditions, and are read as one series.
  remedy: Move any that were aged or heated to their own series. If all are alike, clear their conditions.
coupons.unaged-not-at-room:
  fault: This unaged coupon was tested at {degrees} °C, but the unaged series is for {low} to {high} °C.
  remedy: Move it to the temperature series.
curves.both-signs:
  fault: The load in {file} reaches both {high} and {low}, so its breaking load is in doubt.
  remedy: Export the curve from the start of loading to the break, or give the breaking loads under 'values'.
curves.flat:
  fault: The load in {file} never changes.
  remedy: Check 'column', and export the whole test.
curves.listed-twice:
  fault: "{file} is listed twice."
  remedy: List each coupon once.
curves.mixed-signs:
  fault: The load is negative in {files}, and positive in the other curves.
  remedy: Check that all are the same test, and export them with one sign.
curves.side-by-side:
  fault: "{count} columns of {file} are headed {column}."
  remedy: "If each is one specimen, give 'each_column: true'. To read only one, give its cells under 'range'."
curves.no-match:
  fault: No file matches {pattern}.
  remedy: Check the folder and the pattern.
item.load-name-taken:
  fault: "{name} is the name of one of the item's own two loads."
  remedy: The item already gives its weight and the ship's motion. Remove this load, or rename it if it is a further one.
item.no-acceleration:
  fault: The environment {name} has no {key}, which an item needs.
  remedy: Give the ship's acceleration without gravity, from the society's rules or the yard.
item.no-environment:
  fault: "The item has no 'environment', which gives the ship's accelerations."
  remedy: Name one of the job's environments.
oven.impossible-time:
  fault: "Row {row}: no test has this time in the oven."
  remedy: Check the number and its unit. Unaged coupons have a time of 0.
oven.no-convergence:
  fault: The fit to the oven tests does not converge.
  remedy: Age coupons until they clearly lose strength at two temperatures or more.
oven.no-loss:
  fault: The oven tests show no loss of strength, so there is no rate to extrapolate.
  remedy: Age coupons for longer or in a hotter oven, or give these under 'tests'.
oven.no-replicates:
  fault: No time and temperature has several aged coupons with different results.
  remedy: "Give each coupon's result, not their mean: the test of fit and k need the scatter."
oven.no-scatter:
  fault: All the unaged coupons of the oven tests have the same strength.
  remedy: Give each result as it was measured.
oven.no-unaged:
  fault: "The oven tests have too few unaged coupons: {count}."
  remedy: Give at least {fewest} in the same table, with a time of 0.
oven.one-temperature:
  fault: The coupons were aged at fewer than two temperatures.
  remedy: Age coupons at two temperatures or more, or give these under 'tests'.
oven.pooled:
  fault: "The oven tests fall into groups by {column}: {weakest} is weaker than {strongest}."
  remedy: "Choose one with 'where'. If they are all of one condition, add 'ignore: [{heading}]'."
oven.same-column:
  fault: The result, the time and the temperature are not three different columns.
  remedy: Check 'column', 'time_column' and 'temperature_column'.
environment.ageing-outside-range:
  fault: The ageing temperature is outside the environment's range.
  remedy: Give one from the lowest to the highest temperature, or leave it out.
environment.range-swapped:
  fault: The lowest temperature is above the highest.
  remedy: Swap them.
oven.service-missing:
  fault: The oven tests need {key}.
  remedy: "Under the joint's 'ageing', give both, as in 'service_life: 20 years' and 'service_temperature: 25 °C'. Or give the joint an environment with a 'service_life'."
oven.service-without-tests:
  fault: "{key} needs oven tests, and there are none."
  remedy: Give the tests under 'accelerated', or remove 'service_life' and 'service_temperature'.
oven.too-few-cells:
  fault: Two ageing conditions are too few to test whether the model fits.
  remedy: Age coupons for several times at each temperature.
sizing.no-allowable:
  fault: The allowable strength cannot be derived from these inputs.
  remedy: Check them, and the rule files.
sizing.undefined:
  fault: The rules in force do not define {name}.
  remedy: "Give them 'extends: [default]'."
