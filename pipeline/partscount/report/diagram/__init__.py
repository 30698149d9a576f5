"""Reliability block diagrams, laid out automatically."""
