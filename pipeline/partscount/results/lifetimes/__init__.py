"""Laws fitted to observed lives."""
