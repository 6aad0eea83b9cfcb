"""Installing the GTTM database, with its titles and composers filled in."""
