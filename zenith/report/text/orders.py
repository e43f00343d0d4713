"""The orders in which features can be listed. The command line needs them before NumPy loads."""

from enum import StrEnum


class Order(StrEnum):
    """`IMPORTANCE` is selection's ranking. `LOSS` is by the moves that change without each."""

    IMPORTANCE = "importance"
    LOSS = "loss"
    WEIGHT = "weight"
    COST = "cost"
    LENGTH = "length"
    CYCLE = "cycle"
    NAME = "name"
