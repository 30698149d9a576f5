"""BOM files become lines: what each row is, and how many of it are fitted."""
