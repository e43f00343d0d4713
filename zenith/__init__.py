"""Zenith discovers readable evaluation features from the rules of a game.

Only the names in `__all__` are public. The subpackages may change in any release.
"""

from zenith.errors import ZenithError

__all__ = ["ZenithError"]
