"""The transformations, a module for each class. Importing the package registers them all."""

from zenith.discovery.transformations import (
    abstraction,
    decomposition,
    regression,
    specialization,
    unfolding,
)
from zenith.discovery.transformations.base import TRANSFORMATIONS, Context, Kind, Transformation

__all__ = [
    "TRANSFORMATIONS",
    "Context",
    "Kind",
    "Transformation",
    "abstraction",
    "decomposition",
    "regression",
    "specialization",
    "unfolding",
]
