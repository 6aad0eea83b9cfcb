"""One reader for each format. Each builds a `WrittenScore`."""
