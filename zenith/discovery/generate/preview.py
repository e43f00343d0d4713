"""Previewing transformations, outside a run. Their evidence comes from random games."""

import difflib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from zenith.discovery.generate.evidence import Evidence
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context, Kind, Transformation
from zenith.discovery.select.costs import COST_SAMPLE
from zenith.discovery.train.effort import effort
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.perspective import Perspective
from zenith.errors import CompileError, InputError, TheoryError
from zenith.learning.instances import returns
from zenith.logic.feature import Feature
from zenith.play.game import Game
from zenith.play.games import random_games
from zenith.play.symmetry import find_symmetries

_STATES = 30_000


class Children(NamedTuple):
    """What one transformation makes of a feature."""

    transformation: str
    children: list[tuple[Feature, int | None]]
    """Each child with its cost, or with None if it is too large to compile."""
    obstacle: str | None
    """Why there are no children, if there are none."""


class Preview:
    """Applies transformations to any feature, and prices the children."""

    def __init__(self, game: Game, partners: Sequence[Feature] = ()) -> None:
        self._evaluator, rng = Evaluator(game.layout), np.random.default_rng(0)
        symmetries, play = find_symmetries(game), effort(game, _STATES)
        games = random_games(game, play.games, rng, play.plies)
        self._sample = rng.choice(games.states, COST_SAMPLE)
        played = returns(
            game, Perspective(game.layout, symmetries.role_swap), games, games.plies < 0
        )
        # With no model, every result is a residual.
        residuals = played.states, played.results
        evidence = Evidence(self._evaluator, played.states, symmetries.permutations, residuals)
        self._context = Context(game.theory, evidence, partners)

    def children(self, feature: Feature, names: Sequence[str] = ()) -> Iterator[Children]:
        """A feature's children under the named transformations, or by default under all."""
        every = sorted(TRANSFORMATIONS.values(), key=lambda each: list(Kind).index(each.kind))
        for each in list(map(_find, names)) or every:
            try:
                children = each(feature, self._context)
                obstacle = None if children else each.obstacle(feature, self._context)
            except (CompileError, TheoryError) as error:
                children, obstacle = [], f"it must run a part of the formula, but {error}"
            yield Children(each.name, [(child, self.cost(child)) for child in children], obstacle)

    def cost(self, feature: Feature) -> int | None:
        try:
            return sum(self._evaluator.footprint(feature, self._sample).values())
        except (CompileError, TheoryError):
            return None


def _find(name: str) -> Transformation:
    known = {each.lower(): transformation for each, transformation in TRANSFORMATIONS.items()}
    if found := known.get(name.lower().replace("_", "-")):
        return found
    near = difflib.get_close_matches(name, TRANSFORMATIONS, 1)
    hint = f"did you mean {near[0]}?" if near else f"they are {', '.join(TRANSFORMATIONS)}"
    raise InputError(f"there is no transformation {name}; {hint}")
