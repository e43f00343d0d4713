"""Small runs with chosen formulas and random weights, and what Zenith makes of them."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from tests.support import source
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.function import EvaluationFunction, images_of, map_of
from zenith.discovery.patterns.contents import find_contents
from zenith.discovery.records import FeatureRecord, PatternTable, ProgressMeasure
from zenith.engine.configurations import Group, entry_count
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.notation import Notation
from zenith.export.model import ExportedModel
from zenith.gdl.loading import load_source
from zenith.learning.linear import LinearModel
from zenith.learning.rows import ROW
from zenith.learning.tabled import TabledModel
from zenith.logic.printing import write
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.runs.settings import Settings
from zenith.runs.stored_run import StoredRun, save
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
    "kalah": Recipe(("P: playable(south, P)", "U: store(north, N), between(1, N, U)")),
    "nine_mens_morris": Recipe(("P: owns(white, P)", "P: loose(black, P)"), "P: blank(P)"),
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
    game, rng = make_game(Theory(_source(name))), np.random.default_rng(0)
    features = tuple(
        FeatureRecord(f"f{number}", *_formula(text), 1, None, None, 1)
        for number, text in enumerate(recipe.formulas)
    )
    progress = ProgressMeasure(*_formula(recipe.progress), rises=True) if recipe.progress else None
    function = EvaluationFunction(features, _first_map(game, features), progress=progress)
    role_swap, knots = game.theory.role_swap(), [1.0, 2.0, 5.0, 30.0] if progress else []
    shape = 1 if role_swap else len(game.theory.roles), len(knots) or 1
    weights = rng.normal(size=(*shape, sum(map(function.width, function.names))))
    model = LinearModel(weights.tolist(), rng.normal(size=shape).tolist(), knots)
    function = replace(function, model=model)
    function = _with_tables(game, function, rng) if recipe.tabled else function
    checkpoint = Checkpoint(features, function, role_swap=role_swap)
    save(folder, StoredRun(game.theory.source, Settings.of(), checkpoint))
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


def _first_map(game, features):
    board = game.layout.board
    regions = [list(map(board.cell, range(first, board.size, 3))) for first in range(3)]
    for record in features[:1]:
        feature = game.theory.feature(record.formula, record.variables)
        if parts := Evaluator(game.layout).parts(feature, regions):
            return {record.name: map_of(parts)}
    return {}


def _with_tables(game, function, rng):
    board, last = game.layout.board, game.layout.board.size - 1
    mirrored = Group(((0, 1, 2), (2, 1, 0), (last, last - 1, 1), (1, last - 1, last)))
    groups = [mirrored, Group(((last, 0), (1, 2)))]
    contents = tuple(find_contents(game.layout, some_states(game)))
    tables = tuple(
        PatternTable(f"t{n}", images_of(board, g), 1, "test", 1) for n, g in enumerate(groups)
    )
    views = len(function.model.biases)
    shapes = [(views, entry_count(group, len(contents) + 1)) for group in groups]
    rows = [rng.normal(size=(*each, ROW)) * (rng.random((*each, 1)) < 0.8) for each in shapes]
    model = TabledModel.of(function.model, rows, phased=function.progress is not None)
    return replace(function, tables=tables, contents=contents, model=model)
