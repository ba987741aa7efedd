"""The calculation report, as HTML and PDF."""
