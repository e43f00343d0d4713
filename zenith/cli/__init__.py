"""The commands: options and printing over `zenith.api`."""
