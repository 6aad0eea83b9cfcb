"""Measuring renderings against pianists, and fitting palettes and the learned rule to them."""
