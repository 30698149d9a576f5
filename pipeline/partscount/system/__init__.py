"""Rates become R(t). Pure mathematics: no files and no tables."""
