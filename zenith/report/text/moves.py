"""A position's moves as text: the ranking of `zenith explain`, and the hints of `zenith play`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from os.path import isfile
from pathlib import Path

import numpy as np

from zenith.analysis.explanation import Explanation, ranked_moves
from zenith.analysis.run_analysis import RunAnalysis
from zenith.analysis.weights import addends
from zenith.arrays import Bitboards
from zenith.logic.printing import write
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.play.history import GameHistory
from zenith.report.english import reading_of
from zenith.report.text.drawing import drawn
from zenith.report.text.typesetting import aligned, labelled, room
from zenith.runs.kinds import RUN_FILE
from zenith.runs.trained import TrainedModel


def ranking(analysis: RunAnalysis, state: Bitboards, moves: Sequence[Explanation]) -> Iterator[str]:
    yield from drawn(analysis.board_view.rows, *analysis.board_view.picture(state[0]))
    yield ""
    if not moves:
        yield "The game is over: there is no legal move."
        return
    yield f"The moves of {moves[0].role}, best first:"
    yield from aligned(
        [[f"  {n}.", m.move, f"{m.score:+.4f}", _ending(m)] for n, m in enumerate(moves, 1)]
    )
    yield from ("", "What each feature adds to each score, with its count after the move:")
    width = max(len("+0.000"), *(len(move.move) for move in moves)) + len(" (00)  ")
    per_block = max(room(len("f10000")) // width, 1)
    for first in range(0, len(moves), per_block):
        yield from ("", *aligned(list(_rows(moves[first : first + per_block]))))
    yield ""
    yield from _readings(analysis, moves[0].role)


def _ending(move: Explanation) -> str:
    return f"ends the game: {move.outcome}" if move.outcome else ""


def _rows(moves: Sequence[Explanation]) -> Iterator[list[str]]:
    def row(label: str, cells: Iterator[tuple[str, int | None]]) -> list[str]:
        return [label, *(f"{text} {'' if n is None else f'({n})':4}" for text, n in cells), ""]

    yield row("", ((move.move, None) for move in moves))
    for name in moves[0].contributions:
        yield row(name, ((f"{m.contributions[name] + 0:+.3f}", m.counts.get(name)) for m in moves))
    yield row("bias", ((f"{move.bias:+.3f}", None) for move in moves))
    yield row("score", ((f"{move.score:+.3f}", None) for move in moves))


def _readings(analysis: RunAnalysis, role: str) -> Iterator[str]:
    first = write(analysis.game.theory.roles[0])
    if analysis.checkpoint.role_swap and role != first:
        yield f"Features are written for {first}. For {role}, read them with the roles exchanged."
    for name in addends(analysis.function):
        yield from labelled(name, reading_of(analysis, name))


Adviser = Callable[[GameHistory], Iterator[str]]
Opener = Callable[[str], AbstractContextManager[Contestant]]

_HINTS, _REASONS = 3, 2


@contextmanager
def open_adviser(game: Game, name: str, open_player: Opener) -> Iterator[Adviser]:
    """Hints from the named player: its move, and if it is a run with weights, the reasons too."""
    is_run = isfile(Path(name, RUN_FILE))  # noqa: PTH113 - as for players
    trained = TrainedModel(Path(name)) if is_run else None
    if trained and trained.run.checkpoint.function.linear and trained.has_layout_of(game):
        yield partial(_scored_hint, RunAnalysis(trained))
    else:
        with open_player(name) as player:
            yield partial(_move_hint, player)


def _move_hint(player: Contestant, line: GameHistory) -> Iterator[str]:
    move = line.ask(player, np.random.default_rng(0))
    yield "Hint: resign." if move is None else f"Hint: {line.game.move_names[move]}"


def _scored_hint(analysis: RunAnalysis, line: GameHistory) -> Iterator[str]:
    best, *others = ranked_moves(analysis.trained, line.state)[:_HINTS]
    yield "Hint: " + ", then ".join(f"{m.move} ({m.score:+.3f})" for m in (best, *others))
    if others and (reasons := list(_reasons(analysis, best, others[0]))):
        swapped = ", with the roles exchanged" * bool(analysis.checkpoint.role_swap and line.mover)
        yield from (f"What puts {best.move} above {others[0].move}{swapped}:", *reasons)


def _reasons(analysis: RunAnalysis, best: Explanation, next_best: Explanation) -> Iterator[str]:
    leads = {name: own - next_best.contributions[name] for name, own in best.contributions.items()}
    for name in sorted(leads, key=lambda name: -leads[name])[:_REASONS]:
        if leads[name] > 0:
            counts = [str(each.counts[name]) for each in (best, next_best) if name in each.counts]
            because = f", for {' against '.join(counts)}" * bool(counts)
            reading = reading_of(analysis, name)
            yield from labelled(f"  {name}", f"{leads[name]:+.3f}{because}. {reading}")
