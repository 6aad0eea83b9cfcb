"""The model behind LEARNED-EXPRESSION: what it sees in a score, its network and its data."""
