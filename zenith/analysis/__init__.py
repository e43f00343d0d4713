"""What the views of a run show: importance, explanations and examples, as data."""
