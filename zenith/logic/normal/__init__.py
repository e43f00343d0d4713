"""The normal form: everyday Prolog, rewritten source to source into the core language."""
