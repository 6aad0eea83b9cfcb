"""The rule engine: the registry, the tracks that rules work on, and their synchronisation."""
