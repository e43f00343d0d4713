"""Feature generation: control rules apply transformations to the features in the pool."""
