"""Tempo and loudness curves, the segmenters that read phrases from them, and distances."""
