"""Making room in the budget for goals that only Prolog can count.

Without its goal a model may not see that a move wins or loses at once, and the parts of such a goal
may not compile either.
"""

from dataclasses import replace

from zenith.discovery.select.costs import cost_sample
from zenith.discovery.train.effort import effort
from zenith.engine.cache import cached_for
from zenith.engine.evaluator import Evaluator
from zenith.engine.game import Rule
from zenith.play.game import Game
from zenith.play.games import survey
from zenith.runs.settings import Preset, Settings


def with_room_for_goals(game: Game, settings: Settings) -> Settings:
    """The settings, with a preset's own budget raised by the goals' cost if play affords it."""
    if settings.budget != Settings.of(preset=settings.preset).budget:
        return settings
    return replace(settings, budget=settings.budget + _affordable_cost(game, settings))


def room_for_goals(game: Game, settings: Settings) -> int:
    """The part of the budget that is for such goals."""
    cost = _affordable_cost(game, settings)
    return cost if cost < settings.budget else 0


def _affordable_cost(game: Game, settings: Settings) -> int:
    if settings.preset == Preset.PAPER or not game.in_prolog.keys() & {Rule.END, Rule.OUTCOMES}:
        return 0
    # The test for the end mostly calls the goals, and spares slow games the attempt to compile.
    if not effort(game, settings.instances, game.profile.operations.get(Rule.END, 0)).is_ample:
        return 0
    cost = cached_for(game.theory, "goal cost", int, lambda: _cost_in_prolog(game))
    return cost if effort(game, settings.instances, cost).is_ample else 0


def _cost_in_prolog(game: Game) -> int:
    evaluator, sample, cost = Evaluator(game.layout), cost_sample(survey(game).states), 0
    for goal in map(game.theory.goal, game.theory.roles):
        evaluator.accept(goal)
        cost += 0 if evaluator.compile(goal) else sum(evaluator.footprint(goal, sample).values())
    return cost
