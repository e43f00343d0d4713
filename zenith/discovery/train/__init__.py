"""Training: where the instances come from, and how weights are fitted to them."""
