"""The votes of a listening test, and their tally."""
