"""A performance as sound: synthesis, and audio files."""
