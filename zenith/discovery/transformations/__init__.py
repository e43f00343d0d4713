"""The transformations, in modules by class. Importing the package registers them all."""

from zenith.discovery.transformations import (
    abstraction,
    decomposition,
    numbers,
    permanence,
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
    "numbers",
    "permanence",
    "regression",
    "specialization",
    "unfolding",
]
