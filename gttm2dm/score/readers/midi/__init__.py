"""Reading quantised MIDI files as scores."""
