"""What the page says, turned into the tracks that the rules and the ``.mus`` writer take."""
