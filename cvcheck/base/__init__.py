"""What everything rests on: problems, limits, files and translation."""
