"""What a run says at its start about the rules that Prolog plays, and what that means for it."""

from collections.abc import Iterator
from contextlib import suppress

from zenith.checking.speed import listed
from zenith.discovery.train.effort import FEWEST_GAMES, effort, unscaled_games
from zenith.engine.evaluator import OPERATIONS_AN_INFERENCE
from zenith.errors import TheoryError
from zenith.play.game import Game
from zenith.runs.goal_budget import room_for_goals
from zenith.runs.settings import Preset, Settings


def prolog_notices(game: Game, settings: Settings) -> Iterator[str]:
    if not game.in_prolog:
        return
    inferences = round(game.profile.game_cost() / OPERATIONS_AN_INFERENCE)
    yield (
        f"Prolog plays {listed(game.in_prolog)}, at about {inferences:,} inferences a game;"
        " `zenith check` says why, and how to make them compile"
    )
    if for_goals := _room_for_goals(game, settings):
        yield (
            f"the budget has {for_goals:,} operations for the goals, which Prolog must count. A"
            " model that uses them cannot be exported to C; a smaller --budget leaves them out"
        )
    if settings.games or settings.preset == Preset.PAPER:
        return
    play, wanted = (
        effort(game, settings.instances, for_goals),
        unscaled_games(game, settings.instances),
    )
    sampling = f", trying {play.breadth} moves in each state" if play.breadth else ""
    if play.games < wanted or sampling:
        yield (
            f"a batch of self-play has {play.games:,} games{sampling}, where compiled rules"
            f" could have {wanted:,}; the model will be weaker, and more --instances buy more games"
        )
    if play.is_too_little:
        yield (
            f"these rules are too slow to learn from: a batch needs {FEWEST_GAMES} games or more."
            " The run goes on, but expect a long wait and a poor model"
        )


def _room_for_goals(game: Game, settings: Settings) -> int:
    with suppress(TheoryError):  # The checks will say more of it.
        return room_for_goals(game, settings)
    return 0
