"""Relations packed into bitboards, and the algebra that emits gates for them."""
