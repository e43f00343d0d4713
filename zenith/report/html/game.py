"""A game of the model against itself, with what each feature sees after each move."""

from typing import Any

import numpy as np

from zenith.analysis.contributions import by_addend, contributions
from zenith.analysis.explanation import outcome
from zenith.analysis.inspector import Inspector
from zenith.arrays import Bitboards, Integers
from zenith.play.games import play_alone

_MOST_PLIES = 300


def sample_game(inspector: Inspector) -> list[dict[str, Any]]:
    trained, game, state = inspector.trained, inspector.game, inspector.checkpoint
    player, rng = trained.player(game), np.random.default_rng(0)
    played = play_alone(game, game.starts(1, rng, unseen=True), player, rng, _MOST_PLIES)
    states, roles = game.play(played.states, played.moves), game.movers[played.moves]
    seen, views = trained.perspective.seen_by(states, roles)
    values, marks = trained.evaluate(seen), _marks(inspector, seen, roles)
    counts = by_addend(state, values)[:, : len(state.function.names)].astype(np.int64).tolist()
    plies = [
        {
            "move": game.move_names[move],
            "role": int(roles[ply]),
            **inspector.view.picture(states[ply])._asdict(),
            "counts": counts[ply],
            "marks": [own[ply] for own in marks],
            "outcome": outcome(game, states[[ply]], roles[ply]),
        }
        for ply, move in enumerate(played.moves.tolist())
    ]
    if model := trained.model.as_linear():
        shares, biases = contributions(state, model, values, views)
        for ply, own, bias in zip(plies, shares, biases.tolist(), strict=True):
            ply |= {"shares": own.round(5).tolist(), "bias": bias, "score": float(own.sum() + bias)}
    return plies


def _marks(inspector: Inspector, seen: Bitboards, roles: Integers) -> list[list[list[int]]]:
    """By feature and ply, on the board as it stands rather than as the mover sees it."""
    swap = inspector.checkpoint.role_swap
    mirrors = [
        inspector.view.mirror(swap) if swap and role else {} for role in range(roles.max() + 1)
    ]
    return [
        [
            [mirrors[role].get(place, place) for place in places]
            for role, places in zip(roles.tolist(), inspector.marks(name, seen), strict=True)
        ]
        for name in inspector.checkpoint.function.names
    ]
