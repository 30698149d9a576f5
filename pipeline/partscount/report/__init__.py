"""Lays results out as a document. It computes nothing."""
