"""Figures for papers, as PNG, SVG or PDF. Matplotlib is imported only to draw one."""
