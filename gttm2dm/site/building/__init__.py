"""Building a site: finding the pieces, and making only what has changed."""
