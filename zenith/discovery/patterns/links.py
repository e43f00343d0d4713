"""Links: the static relations by which a theory's rules lead from one cell to others."""

from collections.abc import Iterator
from typing import NamedTuple

from zenith.engine.states.layout import Layout
from zenith.logic.formulas import calls
from zenith.logic.terms import Term, Var, indicator, skeleton, variables


class Fact(NamedTuple):
    """An answer of a link: the lanes of its cells, and its other arguments."""

    lanes: tuple[int, ...]
    others: tuple[Term, ...]


class Link(NamedTuple):
    goal: Term
    cells: list[tuple[Var, ...]]
    """The goal's variables for each cell that it relates."""
    facts: list[Fact]


def find_links(layout: Layout) -> list[Link]:
    """Each static predicate over two cells or more that a clause about the state calls."""
    rules = layout.theory.rules
    bodies = (c.body for clauses in rules.clauses.values() for c in clauses)
    goals = (goal for body in bodies if not rules.is_static(body) for goal in calls(body))
    static = {indicator(goal) for goal in goals if rules.defines(goal) and rules.is_static(goal)}
    return [link for name in sorted(static) for link in _link(layout, skeleton(name))]


def _link(layout: Layout, goal: Term) -> Iterator[Link]:
    board, theory, own = layout.board, layout.theory, variables(goal)
    axes = len(board.axes)
    if not axes or len(own) < 2 * axes or not theory.modes.is_relation(goal):
        return
    answers = list(dict.fromkeys(theory.answers(goal) or ()))
    cells = board.cell_positions(board.kinds(list(zip(*answers, strict=True))))
    if len(cells) >= 2:
        others = [i for i in range(len(own)) if not any(i in cell for cell in cells)]
        facts = [
            Fact(
                tuple(board.lane(tuple(answer[i] for i in cell)) for cell in cells),
                tuple(answer[i] for i in others),
            )
            for answer in answers
        ]
        yield Link(goal, [tuple(own[i] for i in cell) for cell in cells], facts)
