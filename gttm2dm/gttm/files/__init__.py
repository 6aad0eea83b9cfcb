"""The XML files of the GTTM database: reading trees, and writing all four analyses."""
