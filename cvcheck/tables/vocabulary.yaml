# The words that any table may have. vocabulary.py describes the format.

# The first cell of a row of units.
row.units: [unit, units, 単位, einheit, unité, y unit label, '/(?:eng(?:ineering)?|physical|y|vertical)units?/']
