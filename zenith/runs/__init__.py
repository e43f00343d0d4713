"""Runs: their settings and presets, their folders, and the models that they leave."""
