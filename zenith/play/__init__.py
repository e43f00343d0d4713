"""Players, and games between them, played many at a time."""
