"""Logic in which one unit serves several paths."""
