"""The fitted model behind the automatic analysis. Arrays in, arrays out."""
