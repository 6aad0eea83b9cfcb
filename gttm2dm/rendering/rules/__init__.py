"""The performance rules, one module per family."""
