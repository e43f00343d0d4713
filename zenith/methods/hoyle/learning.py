"""What Hoyle learns from a contest: weights by AWL, proofs by post-mortem, moves and patterns."""

from itertools import islice

from zenith import limits
from zenith.methods.hoyle.board import ROLES, Move, Position, Role, other
from zenith.methods.hoyle.contest import Contest, Outcome, Tally
from zenith.methods.hoyle.forr import SecondTier, Voter
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.situation import NEUTRAL, Comments, DecisionContext

RATE = 0.005
"""AWL's learning rate: the share of a weight that each of the expert's decisions replaces."""
_WEIGHT_PER_STRENGTH = 4
HEAVIEST = _WEIGHT_PER_STRENGTH * 2 * NEUTRAL
"""The upper bound of an Advisor's weight."""


def learn_weights(context: DecisionContext, tier: SecondTier, contest: Contest) -> None:
    """AWL: move each second-tier Advisor's weight towards its agreement with the expert."""
    members = tier.members()
    for before, after in contest.moves(contest.expert):
        if len((now := context.situation(before)).options) > 1:
            chosen = next(move for move in now.options if now.options[move] == after)
            for advisor, voter in members:
                adjust(voter, agreement(advisor(now), chosen, len(now.options)))


def agreement(said: Comments, chosen: Move, moves: int) -> float:
    """How much more strength the expert's move got than the average legal move did."""
    return said.get(chosen, NEUTRAL) - NEUTRAL - sum(s - NEUTRAL for s in said.values()) / moves


def adjust(voter: Voter, agreed: float) -> None:
    """Update a weight's moving average, which decays if the Advisor is no better than chance."""
    voter.weight = max(0.0, voter.weight + RATE * (_WEIGHT_PER_STRENGTH * agreed - voter.weight))
    if agreed > 0 and voter.probation:
        voter.probation -= 1


DEPTH = 2
"""How many plies the post-mortem searches beyond each move that the contest offered."""


class PostMortem:
    """A bounded search for significant and dangerous states, and for forks.

    The search works back from a contest's end, so that each proof can rest on the last.
    """

    def __init__(self, context: DecisionContext) -> None:
        self._rules, self._planner, self._knowledge = context
        self._allowance = limits.POSTMORTEM_STATES

    def examine(self, contest: Contest) -> None:
        for position in reversed(contest.positions):
            if position.mobility and self._allowance > 0:
                self._examine_moves(position)
        for role in ROLES:
            self._note_danger(contest, role)

    def _examine_moves(self, position: Position) -> None:
        forks = self._knowledge.forks
        for after in self._rules.options(position.state).values():
            winner = self._winner(after, DEPTH)
            fork = self._planner.fork(position.state, after.state, position.mover)
            if fork and after.mobility and self._allowance > 0:
                forks[fork] = forks.get(fork, Tally()).after(Outcome.of(position.mover, winner))
        self._winner(position, DEPTH + 1)

    def _winner(self, position: Position, depth: int) -> Role | None:
        return next((role for role in ROLES if self._wins(role, position, depth)), None)

    def _wins(self, role: Role, position: Position, depth: int) -> bool:
        """Whether the role is proved to win. A proof is remembered, unless it is a single move."""
        self._allowance -= 1
        known = self._knowledge.winner(position)
        if known is not None or not (position.mobility and depth) or self._allowance < 0:
            return known == role
        successors = self._rules.options(position.state).values()
        if any(each.winner == position.mover for each in successors):
            return position.mover == role
        enough = any if position.mover == role else all
        if proved := enough(self._wins(role, each, depth - 1) for each in successors):
            self._knowledge.significant[position.state,] = role
        return proved

    def _note_danger(self, contest: Contest, role: Role) -> None:
        """Mark the loser's last unproved move as dangerous. A win or draw clears a role's marks."""
        dangerous = self._knowledge.dangerous
        reached = [after for _, after in contest.moves(role)]
        if contest.outcome(role) != Outcome.LOSS:
            for each in reached:
                dangerous.forget(each.state)
        elif unproved := [each for each in reached if not self._is_lost(role, each)]:
            dangerous[unproved[-1].state,] = role

    def _is_lost(self, role: Role, position: Position) -> bool:
        outlook = (position, *self._rules.options(position.state).values())
        return any(self._knowledge.winner(each) == other(role) for each in outlook)


SWEEP = 10
"""The number of contests between sweeps of the pattern cache."""
_OPENING_MOVES = 2


def study(
    context: DecisionContext, tier: SecondTier, contest: Contest, number: int, *, patterns: bool
) -> None:
    """Learn from a contest. AWL goes first, or Advisors would get credit for recalling it."""
    learn_weights(context, tier, contest)
    PostMortem(context).examine(contest)
    _learn_moves(context.knowledge, contest)
    _learn_opening(context.knowledge, contest)
    if patterns:
        _learn_patterns(context.knowledge, contest, number)
        if number % SWEEP == 0:
            tier.adopt_concepts(context.knowledge, number)


def _learn_moves(knowledge: Knowledge, contest: Contest) -> None:
    memories = {contest.hoyle: knowledge.hoyle_moves, contest.expert: knowledge.expert_moves}
    for role, memory in memories.items():
        for before, after in contest.moves(role):
            move = before.state, after.state
            memory[move] = (memory.get(*move) or Tally()).after(contest.outcome(role))


def _learn_opening(knowledge: Knowledge, contest: Contest) -> None:
    if contest.outcome(contest.expert) != Outcome.LOSS:
        for _, after in islice(contest.moves(contest.expert), _OPENING_MOVES):
            knowledge.openings[after.state,] = (knowledge.openings.get(after.state) or 0) + 1


def _learn_patterns(knowledge: Knowledge, contest: Contest, number: int) -> None:
    for role in ROLES:
        made = (knowledge.matcher.created(a.state, b.state, role) for a, b in contest.moves(role))
        patterns = (pattern for created in made for pattern in created)
        knowledge.patterns.associate(patterns, contest.outcome(role), number)
