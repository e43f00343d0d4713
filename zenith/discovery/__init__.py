"""Feature discovery: the cycle that generates features, selects among them and fits weights."""
