"""What joins scores and performances: round trips, evaluation and fitting."""
