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
from zenith.report.english import reading_of
from zenith.report.text.typesetting import labelled
from zenith.runs.kinds import RUN_FILE
from zenith.runs.trained import TrainedModel

Adviser = Callable[[Line], Iterator[str]]
Opener = Callable[[str], AbstractContextManager[Contestant]]

_HINTS, _REASONS = 3, 2


@contextmanager
def open_adviser(game: Game, name: str, open_player: Opener) -> Iterator[Adviser]:
    """Hints from the named player: its move, and if it is a run with weights, the reasons too."""
    is_run = isfile(Path(name, RUN_FILE))  # noqa: PTH113 - as for players
    trained = TrainedModel(Path(name)) if is_run else None
    if trained and trained.run.checkpoint.function.linear:
        trained.require_states_of(game)
        yield partial(_scored_hint, Inspector(trained))
    else:
        with open_player(name) as player:
            yield partial(_move_hint, player)


def _move_hint(player: Contestant, line: Line) -> Iterator[str]:
    move = line.ask(player, np.random.default_rng(0))
    yield "Hint: resign." if move is None else f"Hint: {line.game.move_names[move]}"


def _scored_hint(analysis: Inspector, line: Line) -> Iterator[str]:
    best, *others = ranked_moves(analysis.trained, line.state)[:_HINTS]
    yield "Hint: " + ", then ".join(f"{m.move} ({m.score:+.3f})" for m in (best, *others))
    if others and (reasons := list(_reasons(analysis, best, others[0]))):
        swapped = ", with the roles exchanged" * bool(analysis.checkpoint.role_swap and line.mover)
        yield from (f"What puts {best.move} above {others[0].move}{swapped}:", *reasons)


def _reasons(analysis: Inspector, best: Explanation, next_best: Explanation) -> Iterator[str]:
    leads = {name: own - next_best.contributions[name] for name, own in best.contributions.items()}
    for name in sorted(leads, key=lambda name: -leads[name])[:_REASONS]:
        if leads[name] > 0:
            counts = [str(each.counts[name]) for each in (best, next_best) if name in each.counts]
            because = f", for {' against '.join(counts)}" * bool(counts)
            reading = reading_of(analysis, name)
            yield from labelled(f"  {name}", f"{leads[name]:+.3f}{because}. {reading}")
