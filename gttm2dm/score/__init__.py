"""The frozen score model, its readers, and the melody line."""
