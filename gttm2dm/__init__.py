"""Turn a score into a phrased performance, and read phrases back out of performances."""

__version__ = "0.1.0"
