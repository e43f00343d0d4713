"""Terms, formulas and their rewriting, in pure Python."""
