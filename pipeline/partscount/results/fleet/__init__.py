"""Markov models and constellations."""
