"""Pattern tables: groups of cells that have a weight for each configuration."""
