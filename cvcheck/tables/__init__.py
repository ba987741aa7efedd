"""The one table reader, for CSV, TSV and xlsx files. It accounts for every row and column."""
