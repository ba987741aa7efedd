"""Finding specifications, and reading their joints."""
