"""Measuring the segmenters against the reference data."""
