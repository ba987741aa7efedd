"""From files to joints: text, positions, numbers, units and tables."""
