"""What goes to a surveyor or a review meeting: the checklist, the package, and its re-check."""
