"""Every figure that an output shows, computed once."""
