"""Training instances, the learners that fit models to them, and accuracy."""
