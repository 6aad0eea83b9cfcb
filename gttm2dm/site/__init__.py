"""Plots, the comparison site and its incremental build."""
