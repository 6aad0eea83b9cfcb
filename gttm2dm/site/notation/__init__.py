"""The score on the page: engraved or as a piano roll, with phrase arches, and as PDF."""
