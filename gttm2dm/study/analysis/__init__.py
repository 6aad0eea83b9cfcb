"""Fitting and cross-validating the automatic GTTM analysis."""
