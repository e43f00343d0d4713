"""Zenith discovers readable evaluation features from the rules of a game.

Only the names in `__all__` are public. The subpackages may change in any release.
"""

from zenith.errors import ZenithError

__version__ = "0.1.0"

__all__ = ["ZenithError", "__version__"]
