"""Compares a study with its baseline or an earlier revision."""
