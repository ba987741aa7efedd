"""Joint schedules: a table with one row for each load, read into the same trees as YAML."""
