"""FORR's first tier: Advisors that infer from certain knowledge, at most two plies ahead.

Each Advisor gives the moves worth considering further, or none if it has no opinion.
"""

from collections.abc import Callable

from zenith.methods.hoyle.board import Move, Position, Role
from zenith.methods.hoyle.situation import Situation
from zenith.play.games import NO_MOVE

RESIGN: Move = NO_MOVE


def victory(now: Situation) -> list[Move]:
    """Makes a winning move if there is one."""
    return now.where(lambda after: after.winner == now.mover)


def wiser(now: Situation) -> list[Move]:
    """Makes the correct move in a state that is remembered as a certain win."""
    if now.knowledge.significant.get(now.state) != now.mover:
        return []
    return now.where(lambda after: now.knowledge.winner(after) == now.mover)


def sadder(now: Situation) -> list[Move]:
    """Resigns in a state that is remembered as a certain loss."""
    return [RESIGN] if now.knowledge.significant.get(now.state) == now.non_mover else []


def dont_lose(now: Situation) -> list[Move]:
    """Eliminates any move that loses at once, or leads to a state remembered as lost."""
    return now.where(lambda after: now.knowledge.winner(after) != now.non_mover)


def panic(now: Situation) -> list[Move]:
    """Blocks a winning move that the non-mover would have if it were its turn now."""
    if not _count(now, _if_passed(now), now.non_mover):
        return []
    return [move for move, own in now.replies.items() if not _count(now, own, now.non_mover)]


def shortsight(now: Situation) -> list[Move]:
    """Makes a move after which every reply loses, and avoids one after which some reply wins."""
    replies = now.replies.items()
    winning = [move for move, own in replies if own and _count(now, own, now.mover) == len(own)]
    return winning or [move for move, own in replies if not _count(now, own, now.non_mover)]


def enough_rope(now: Situation) -> list[Move]:
    """Avoids blocking a losing move that the non-mover would have if it were its turn."""

    def blunders(successors: list[Position]) -> int:
        return sum(each.winner == now.mover for each in successors)

    if not (rope := blunders(_if_passed(now))):
        return []
    return [move for move, own in now.replies.items() if not own or blunders(own) >= rope]


TIER_1: dict[str, Callable[[Situation], list[Move]]] = {
    "Victory": victory,
    "Wiser": wiser,
    "Sadder": sadder,
    "Don't Lose": dont_lose,
    "Panic": panic,
    "Shortsight": shortsight,
    "Enough Rope": enough_rope,
}


def _if_passed(now: Situation) -> list[Position]:
    return now.moves_of_non_mover(now.rules.passed(now.state))


def _count(now: Situation, positions: list[Position], winner: Role) -> int:
    return sum(now.knowledge.winner(each) == winner for each in positions)
