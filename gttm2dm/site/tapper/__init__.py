"""A page for tapping beats along a recording, after Chuan and Chew (2007)."""
