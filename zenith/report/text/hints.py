"""Hints for a person who is playing."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from os.path import isfile
from pathlib import Path

import numpy as np

from zenith.analysis.explanation import Explanation, ranked_moves
from zenith.analysis.inspector import Inspector
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.play.line import Line
from zenith.report.text.typesetting import labelled
from zenith.runs.kinds import RUN_FILE
from zenith.runs.trained import TrainedModel

Adviser = Callable[[Line], Iterator[str]]
Opener = Callable[[str], AbstractContextManager[Contestant]]

_HINTS, _REASONS = 3, 2


@contextmanager
def open_adviser(game: Game, name: str, open_player: Opener) -> Iterator[Adviser]:
    """Any player can say what it would play. A run with weights also says why."""
    is_run = isfile(Path(name, RUN_FILE))  # noqa: PTH113 - as for players
    trained = TrainedModel(Path(name)) if is_run else None
    if trained and trained.model.as_linear():
        trained.require_states_of(game)
        yield partial(_by_scores, Inspector(trained))
    else:
        with open_player(name) as player:
            yield partial(_by_choice, player)


def _by_choice(player: Contestant, line: Line) -> Iterator[str]:
    move = line.ask(player, np.random.default_rng(0))
    yield "Hint: resign." if move is None else f"Hint: {line.game.move_names[move]}"


def _by_scores(inspector: Inspector, line: Line) -> Iterator[str]:
    best, *others = ranked_moves(inspector.trained, line.state)[:_HINTS]
    yield "Hint: " + ", then ".join(f"{m.move} ({m.score:+.3f})" for m in (best, *others))
    if others and (reasons := list(_reasons(inspector, best, others[0]))):
        swapped = ", with the roles exchanged" * bool(inspector.checkpoint.role_swap and line.mover)
        yield from (f"What puts {best.move} above {others[0].move}{swapped}:", *reasons)


def _reasons(inspector: Inspector, best: Explanation, next_best: Explanation) -> Iterator[str]:
    leads = {name: own - next_best.contributions[name] for name, own in best.contributions.items()}
    for name in sorted(leads, key=lambda name: -leads[name])[:_REASONS]:
        if leads[name] > 0:
            counts = [str(each.counts[name]) for each in (best, next_best) if name in each.counts]
            because = f", for {' against '.join(counts)}" * bool(counts)
            yield from labelled(
                f"  {name}", f"{leads[name]:+.3f}{because}. {inspector.reading(name)}"
            )
