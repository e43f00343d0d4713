"""A feature as one English sentence, built from its theory's phrases."""

from zenith.report.english.sentences import reading, reading_of

__all__ = ["reading", "reading_of"]
