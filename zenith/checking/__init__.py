"""Finding a theory's faults before they can spoil a run."""
