"""The records that pass between the layers: joints, rules, results and exhibits."""
