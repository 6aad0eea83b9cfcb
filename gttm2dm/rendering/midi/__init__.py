"""A performance as a type 1 MIDI file whose ticks are score positions."""
