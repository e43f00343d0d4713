"""The cycle: play, transform features, and select among them under a budget."""
