"""The transformations, in modules by class. Importing the package registers them all."""

from zenith.discovery.generate.transformations import (
    abstraction,
    combination,
    decomposition,
    induction,
    numbers,
    permanence,
    regression,
    specialization,
    unfolding,
)
from zenith.discovery.generate.transformations.base import (
    TRANSFORMATIONS,
    Context,
    Kind,
    Transformation,
)

__all__ = [
    "TRANSFORMATIONS",
    "Context",
    "Kind",
    "Transformation",
    "abstraction",
    "combination",
    "decomposition",
    "induction",
    "numbers",
    "permanence",
    "regression",
    "specialization",
    "unfolding",
]
