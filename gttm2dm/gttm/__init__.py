"""GTTM trees: their XML formats, and automatic analysis."""
