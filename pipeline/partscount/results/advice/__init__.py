"""What to change: weak points, importance, uncertainty and the trade search."""
