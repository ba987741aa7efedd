"""The formula language: parsed once, then evaluated for the verdict and typeset for the report."""
