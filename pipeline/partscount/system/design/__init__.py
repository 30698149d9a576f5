"""What to change in a design: its cut sets, its margins and the search for a better one."""
