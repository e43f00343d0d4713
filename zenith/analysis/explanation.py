"""Why a model prefers one move to another: each move's value, feature by feature."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from zenith.analysis.weights import addend_sums, addends, contributions
from zenith.arrays import Bitboards
from zenith.engine.states.notation import Notation
from zenith.errors import InputError
from zenith.logic.printing import write
from zenith.play.game import Game
from zenith.play.move_parser import MoveParser
from zenith.play.payoffs import final_margins
from zenith.runs.trained import TrainedModel


@dataclass(frozen=True)
class Explanation:
    """One legal move. Its `bias` and its `contributions` add up to its `score`."""

    move: str
    role: str
    state: str
    """The state after the move, as a line of a states file."""
    score: float
    bias: float
    contributions: dict[str, float]
    """What each active feature and table adds to the score, by name."""
    counts: dict[str, int]
    """Each active feature's value in that state, as the role sees it."""
    outcome: str | None
    """`win`, `draw` or `loss` if the move ends the game, or for a lone role its points."""


def position(game: Game, state: str | None, moves: str | None) -> Bitboards:
    """The state that some moves lead to from a given state, or else from the initial state."""
    if state is not None and "\n" in state.strip():
        raise InputError("a state is one line, but several were given")
    try:
        reached = game.initial if state is None else Notation(game.layout).parse([state.strip()])
    except InputError as error:
        raise InputError(f"the state cannot be read: {error}") from None
    return MoveParser(game).follow(reached, moves) if moves else reached


def ranked_moves(trained: TrainedModel, state: Bitboards) -> list[Explanation]:
    """The legal moves by falling score. Of equal moves, the first is the one that the run plays."""
    return sorted(_explained_moves(trained, state), key=lambda each: -each.score)


def _explained_moves(trained: TrainedModel, state: Bitboards) -> Iterator[Explanation]:
    game, function, model = trained.game, trained.run.checkpoint.function, trained.linear()
    moves, notation = game.moves(state), Notation(game.layout)
    states, roles = game.successors(state, moves), game.movers(moves.ids)
    seen, views = trained.perspective.seen_by(states, roles)
    values = trained.evaluate(seen)
    scores, counts = model.sums(values, views), addend_sums(function, values).astype(np.int64)
    shares, biases = contributions(function, values, views)
    for i, (move, role) in enumerate(zip(moves.ids.tolist(), roles.tolist(), strict=True)):
        yield Explanation(
            game.move_names[move],
            write(game.theory.roles[role]),
            notation.write(states[i]),
            float(scores[i]),
            float(biases[i]),
            dict(zip(addends(function), shares[i].tolist(), strict=True)),
            dict(zip(function.names, counts[i].tolist(), strict=False)),
            outcome(game, states[[i]], role),
        )


def outcome(game: Game, state: Bitboards, role: int) -> str | None:
    """How the game has ended for a role, in words, or None if it goes on."""
    if game.mobility(state).any():
        return None
    lead = final_margins(game, state)[0, role]
    if game.type.is_single_player:
        return f"{lead:g} points"
    return ("loss", "draw", "win")[int(np.sign(lead)) + 1]
