"""A game's moves, successors and outcomes on packed states: compiled, or played by Prolog."""
