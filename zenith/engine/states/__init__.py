"""States as rows of words: their layout, their notation and their permutations."""
