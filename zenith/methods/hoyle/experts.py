"""The expert that Hoyle trains against if none is named."""

from statistics import mean

from zenith.errors import InputError
from zenith.methods.hoyle.rules import Rules
from zenith.play.minimax import perfect_player

_NARROW = 12
"""With more moves than this to a position, a search of four plies is slow."""


def default_expert(rules: Rules) -> str:
    """The perfect player if the game is small enough, and otherwise alpha-beta."""
    try:
        perfect_player(rules.game)
    except InputError:
        breadth = mean(position.mobility for position in rules.samples)
        return "alphabeta:4" if breadth <= _NARROW else "alphabeta:2"
    return "perfect"
