"""From a score and its phrases to a performance: the rule engine, MIDI and audio."""
