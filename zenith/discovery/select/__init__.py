"""Feature selection: which candidates enter the evaluation function within its budget."""
