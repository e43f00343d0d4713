"""The formats of recorded games: from files to moves that have yet to be checked."""
