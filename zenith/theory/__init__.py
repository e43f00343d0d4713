"""Theories, loaded into SWI-Prolog. No other package talks to Prolog."""
