"""From the score as written to the score as played: form, ties, spans and words."""
