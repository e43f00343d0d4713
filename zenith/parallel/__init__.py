"""Parallel work: one executor interface, on this machine or on Dask, and threads for arrays."""
