"""Everything that a command can do. The names in `zenith.__all__` are the public part."""
