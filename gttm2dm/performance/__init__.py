"""Tempo and loudness curves of performances, the phrases in them, and distances between them."""
