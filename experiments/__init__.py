"""One script for each published table or benchmark. Run them from the top of the checkout."""
