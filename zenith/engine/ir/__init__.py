"""The intermediate representation: a circuit of word operations, and its optimiser."""
