"""Rates and results updated with evidence from flight, and what wear-out costs."""
