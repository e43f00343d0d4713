"""A position's moves as text: the ranking of `zenith explain`, and the hints of `zenith play`."""

from collections.abc import Iterator, Sequence

from zenith.analysis.explanation import Explanation
from zenith.analysis.inspector import Inspector
from zenith.analysis.weights import addends
from zenith.arrays import Bitboards
from zenith.logic.printing import write
from zenith.report.english import reading_of
from zenith.report.text.drawing import drawn
from zenith.report.text.typesetting import aligned, labelled, room


def ranking(analysis: Inspector, state: Bitboards, moves: Sequence[Explanation]) -> Iterator[str]:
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


def _readings(analysis: Inspector, role: str) -> Iterator[str]:
    first = write(analysis.game.theory.roles[0])
    if analysis.checkpoint.role_swap and role != first:
        yield f"Features are written for {first}. For {role}, read them with the roles exchanged."
    for name in addends(analysis.function):
        yield from labelled(name, reading_of(analysis, name))
