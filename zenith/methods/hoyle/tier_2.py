"""FORR's second tier: the heuristic Advisors of the paper's Table 1, none of which knows a game."""

from collections.abc import Callable
from dataclasses import dataclass

from zenith.methods.hoyle.board import Position, Role, State
from zenith.methods.hoyle.contest import Outcome, Tally
from zenith.methods.hoyle.knowledge import Memory
from zenith.methods.hoyle.patterns import SpatialPattern
from zenith.methods.hoyle.situation import Advisor, Comments, Situation, comments, ranked


def candide(now: Situation) -> Comments:
    """Advances naive offensive plans."""
    return ranked(now.rated(lambda state: now.planner.progress(state, now.mover)))


def worried(now: Situation) -> Comments:
    """Destroys the naive offensive plans of the non-mover."""
    return ranked(now.rated(lambda state: -now.planner.progress(state, now.non_mover)))


def challenge(now: Situation) -> Comments:
    """Maximises the mover's winning lines, and minimises the non-mover's."""
    return _by_lead(now, lambda state, role: len(now.planner.plans(state, role)))


def greedy(now: Situation) -> Comments:
    """Advances more than one winning line."""
    lines = now.rated(lambda state: len(now.planner.advanced(now.state, state, now.mover)))
    most = max(lines.values())
    return comments({move: (count - 1) / (most - 1) for move, count in lines.items() if count > 1})


def coverage(now: Situation) -> Comments:
    """Maximises the lines of the board that the mover is on, and minimises the non-mover's."""

    def influence(state: State, role: Role) -> int:
        pieces = now.board.pieces(state, role)
        return sum(1 for line in now.board.drawn_lines if line & pieces)

    return _by_lead(now, influence)


def material(now: Situation) -> Comments:
    """Increases the mover's pieces, and decreases the non-mover's."""
    return _by_lead(now, lambda state, role: now.board.pieces(state, role).bit_count())


def freedom(now: Situation) -> Comments:
    """Maximises the mover's next moves, and minimises the non-mover's."""

    def lead(after: Position) -> int:
        turns = (after, now.rules.passed(after.state))
        return sum(each.mobility if each.mover == now.mover else -each.mobility for each in turns)

    return ranked({move: lead(after) for move, after in now.options.items() if after.mobility})


def vulnerable(now: Situation) -> Comments:
    """Reduces the non-mover's capturing moves."""

    def captures(after: Position, replies: list[Position]) -> int:
        own = now.board.placed(now.board.pieces(after.state, now.mover), now.mover)
        return sum(1 for reply in replies if own & ~reply.state)

    return ranked({move: -captures(now.options[move], own) for move, own in now.replies.items()})


def _by_lead(now: Situation, measure: Callable[[State, Role], int]) -> Comments:
    return ranked(now.rated(lambda s: measure(s, now.mover) - measure(s, now.non_mover)))


def anthropomorph(now: Situation) -> Comments:
    """Moves as a winning or drawing expert did."""
    return _recalled(now, now.knowledge.expert_moves, _success)


def cyber(now: Situation) -> Comments:
    """Moves as a winning or drawing Hoyle did."""
    return _recalled(now, now.knowledge.hoyle_moves, _success)


def not_again(now: Situation) -> Comments:
    """Avoids moving as a losing Hoyle did."""
    return _recalled(now, now.knowledge.hoyle_moves, lambda tally: -tally.lost / tally.total)


def leery(now: Situation) -> Comments:
    """Avoids states from which a loss occurred, though search proved no certain failure."""
    return comments(now.rated(lambda state: -(now.knowledge.dangerous.get(state) == now.mover)))


def open_(now: Situation) -> Comments:
    """Recommends the openings of experts, and most of all their favourite."""
    counts = now.rated(lambda state: now.knowledge.openings.get(state) or 0)
    most = max(counts.values())
    return comments({move: count / most for move, count in counts.items() if count})


def pitchfork(now: Situation) -> Comments:
    """Makes a fork of a kind that has won, and leaves the non-mover none."""

    def promise(before: State, after: State, role: Role) -> float:
        fork = now.planner.fork(before, after, role)
        tally = now.knowledge.forks.get(fork) if fork else None
        return tally.won / tally.total if tally else 0

    if not any(tally.won for tally in now.knowledge.forks.values()):
        return {}
    attitudes = now.rated(lambda state: promise(now.state, state, now.mover))
    for move, replies in now.replies.items():
        threats = (promise(now.options[move].state, r.state, now.non_mover) for r in replies)
        attitudes[move] -= max(threats, default=0)
    return comments(attitudes)


TIER_2: dict[str, Advisor] = {
    "Candide": candide,
    "Challenge": challenge,
    "Coverage": coverage,
    "Freedom": freedom,
    "Greedy": greedy,
    "Material": material,
    "Vulnerable": vulnerable,
    "Worried": worried,
    "Anthropomorph": anthropomorph,
    "Cyber": cyber,
    "Leery": leery,
    "Not Again": not_again,
    "Open": open_,
    "Pitchfork": pitchfork,
}


def _recalled(now: Situation, moves: Memory[Tally], attitude: Callable[[Tally], float]) -> Comments:
    tallies = {move: moves.get(now.state, after.state) for move, after in now.options.items()}
    return comments({move: attitude(tally) for move, tally in tallies.items() if tally})


def _success(tally: Tally) -> float:
    return (tally.won + tally.drawn) / tally.total


def patsy(now: Situation) -> Comments:
    """Supports or opposes moves by the outcomes of the cached patterns that they create."""
    matcher, cache = now.knowledge.matcher, now.knowledge.patterns.cache

    def value(after: State) -> float:
        created = matcher.created(now.state, after, now.mover)
        return sum(cache[each].value for each in created if each in cache) / max(len(created), 1)

    return ranked(now.rated(value))


@dataclass(frozen=True)
class SpatialAdvisor:
    """Supports or opposes moves by their creation or destruction of one concept."""

    concept: SpatialPattern
    outcome: Outcome

    def __call__(self, now: Situation) -> Comments:
        gains = dict.fromkeys(now.options, 0)
        for mask, pieces in now.knowledge.matcher.instances(self.concept, now.mover):
            is_there = now.state & mask == pieces
            for move, after in now.options.items():
                if is_there:  # To fill a blank is not to destroy a pattern, but to lose a piece is.
                    gains[move] -= bool(pieces & ~after.state)
                elif after.state & mask == pieces:
                    gains[move] += 1
        sign = -1 if self.outcome == Outcome.LOSS else 1
        return comments({move: sign if gain > 0 else -sign for move, gain in gains.items() if gain})
