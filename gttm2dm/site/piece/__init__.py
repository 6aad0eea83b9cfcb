"""One piece of a site: its variants, their sound and curves, and its page."""
