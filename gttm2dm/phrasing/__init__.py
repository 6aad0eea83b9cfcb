"""Phrases: phGen, the table of Algs, and phrase tables."""
