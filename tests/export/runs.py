"""Small runs with chosen formulas and random weights, and what Zenith makes of them."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from tests.support import source
from zenith.discovery.columns import images_of, map_of
from zenith.discovery.contents import find_contents
from zenith.discovery.state import Entry, Progress, State, Table
from zenith.engine.configurations import Group, entry_count
from zenith.engine.evaluator import Evaluator
from zenith.engine.game import Game
from zenith.engine.notation import Notation
from zenith.export.model import ExportedModel
from zenith.gdl.loading import load_source
from zenith.learning.linear import LinearModel
from zenith.learning.rows import ROW
from zenith.learning.tabled import TabledModel
from zenith.logic.printing import write
from zenith.play.games import random_games
from zenith.runs.folder import Run, save
from zenith.runs.settings import Settings
from zenith.runs.trained import TrainedModel
from zenith.theory.source import Source, bundled
from zenith.theory.theory import Theory

HERE = Path(__file__).parent
STORED = HERE.parent / "runs" / "stored"
STATES = 9
"""Whole vectors of any width, and some over."""


class Recipe(NamedTuple):
    formulas: tuple[str, ...]
    """Each after its variables and a colon. The first is mapped if it can be."""
    progress: str | None = None
    tabled: bool = False
    """Whether it has tables over the first cells, one of which is its own mirror image."""


RECIPES = {
    "othello": Recipe(("S: legal_move(black, S)", "S: permanent(owns(white, S))"), "S: blank(S)"),
    "tic_tac_toe": Recipe(("C: owns(x, C)", "M: legal(o, M), preimage(M, goal(o))"), "C: blank(C)"),
    "lose_tic_tac_toe": Recipe(("C: owns(o, C)", ": goal(x)"), tabled=True),
    "connect_four": Recipe(("C: owns(red, C)", "M: legal(red, M)"), "C: owns(_, C)", tabled=True),
    "breakthrough": Recipe(("C: owns(white, C)", "M: legal(black, M)")),
    "qubic": Recipe(("C: owns(x, C)", ": to_move(o)"), "C: owns(o, C)"),
    "network_management": Recipe(
        ("T N: offered(T, N), N > 2", ": blocked(0)"), "U: moves_left(N), between(1, N, U)"
    ),
    "heaps": Recipe(("H: heap(H, N), N > 1", ": points(first, A), points(second, B), A > B")),
    "lamps": Recipe(("L: lit(L)", ": to_move(bob)"), "L: lit(L)"),
    "switches": Recipe(()),
    "walk.kif": Recipe(("M: legal(left, M)", ": goal(right)")),
    "wide.pl": Recipe(("X Y: stone(a, X, Y)", "X Y: joined(X, Y)"), "X Y: stone(_, X, Y)", True),
    "awkward.pl": Recipe(
        (
            "C: holds('*/ it''s', C)",
            r"C: holds(R, C), R \== '/* ??/\n%\x202e\ é\\', last(C)",
            ": zenith_score(_, _), sum_list(codes, _)",
        ),
        r"C: holds(_, C), C \== '*/'",
        tabled=True,
    ),
}
NAMES = sorted({*bundled(), *RECIPES, "1-default", "1-linear", "1-strong"})


class Case:
    """A run, with some states and what `zenith score` gives for them."""

    def __init__(self, folder):
        self.trained, self.model = TrainedModel(folder), ExportedModel(folder)
        self.game = self.trained.game
        self.states = some_states(self.game)
        self.lines = list(map(Notation(self.game.layout).write, self.states))
        self.roles = list(map(write, self.game.theory.roles))

    def scores(self, role=None):
        return self.trained.scorer(role)(self.states)

    def listed(self, state):
        """A state as a list of fluents, whatever the notation."""
        numbers = self.game.layout.unpack(state[None])[0]
        return f"[{', '.join(write(self.game.theory.fluents[i]) for i in numbers)}]"


@cache
def case(name):
    if (STORED / name).is_dir():
        return Case(STORED / name)
    with TemporaryDirectory() as folder:
        return Case(make_run(Path(folder), name, RECIPES[name]))


def some_states(game):
    rng = np.random.default_rng(0)
    return np.vstack([game.initial, rng.choice(random_games(game, 4, rng).states, STATES - 1)])


def make_run(folder, name, recipe):
    game, rng = Game(Theory(_source(name))), np.random.default_rng(0)
    state = State(role_swap=game.theory.role_swap())
    for number, text in enumerate(recipe.formulas):
        state.features.append(Entry(f"f{number}", *_formula(text), 1, None, None, 1))
        state.active.append(f"f{number}")
    columns = len(state.active) + _add_map(game, state)
    if recipe.progress:
        state.progress = Progress(*_formula(recipe.progress), rises=True)
    knots = [1.0, 2.0, 5.0, 30.0] if recipe.progress else []
    shape = 1 if state.role_swap else len(game.theory.roles), len(knots) or 1
    weights, biases = rng.normal(size=(*shape, columns)), rng.normal(size=shape)
    state.model = LinearModel(weights.tolist(), biases.tolist(), knots)
    if recipe.tabled:
        _add_tables(game, state, rng)
    save(folder, Run(game.theory.source, Settings.of(), state))
    return folder


def _source(name):
    if isinstance(name, Path):
        return load_source(name)
    if name == "walk.kif":
        return load_source(HERE.parent / "gdl" / name)
    if name.endswith(".pl"):
        return Source(f"*/ {name}\n:- halt.", (HERE / name).read_text("utf-8").rstrip())
    return source(name)


def _formula(text):
    variables, _, formula = text.partition(": ")
    return formula, variables.split()


def _add_map(game, state):
    """Returns how many columns that adds."""
    board = game.layout.board
    regions = [list(map(board.cell, range(first, board.size, 3))) for first in range(3)]
    for entry in state.features[:1]:
        feature = game.theory.feature(entry.formula, entry.variables)
        if parts := Evaluator(game.layout).parts(feature, regions):
            state.maps[entry.name] = map_of(parts)
            return len(parts) - 1
    return 0


def _add_tables(game, state, rng):
    last = game.layout.board.size - 1
    mirrored = Group(((0, 1, 2), (2, 1, 0), (last, last - 1, 1), (1, last - 1, last)))
    groups = [mirrored, Group(((last, 0), (1, 2)))]
    state.contents = find_contents(game.layout, some_states(game))
    tables = []
    for number, group in enumerate(groups):
        state.tables.append(Table(f"t{number}", images_of(game.layout.board, group), 1, "test", 1))
        shape = len(state.model.biases), entry_count(group, len(state.contents) + 1)
        tables.append(rng.normal(size=(*shape, ROW)) * (rng.random((*shape, 1)) < 0.8))
    state.model = TabledModel.of(state.model, tables, phased=state.progress is not None)
