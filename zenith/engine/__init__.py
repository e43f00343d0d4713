"""The compiler from formulas to bitboard programs, and the C evaluator that runs them."""
