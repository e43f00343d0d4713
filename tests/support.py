"""Helpers that many tests share."""

import re
import struct
import sys
import time
from functools import cache
from pathlib import Path

import numpy as np

from zenith.discovery.generate.evidence import Evidence
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context
from zenith.engine.evaluator import Evaluator, native_counter, prolog_counter
from zenith.engine.states.perspective import Perspective
from zenith.learning.instances import returns
from zenith.logic.canonical import canonical_form
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.play.symmetry import find_symmetries
from zenith.runs.running import discover
from zenith.theory.source import Source, find_source
from zenith.theory.theory import Theory

THEORIES = Path(__file__).parent / "theories"
STORED = Path(__file__).parent / "runs" / "stored"
EXECUTABLE = Path(sys.executable).with_name("zenith")
QUICK = 8000
"""Instances enough for a test's run."""
PARTNERS = ["owns(black, S)", "legal_move(white, S)"]
START = "-" * 27 + "OX------XO" + "-" * 27 + " X"
AFTER_F5 = "-" * 27 + "OX------XXX" + "-" * 26 + " O"


def source(name):
    """A bundled theory, or one of those written for the tests."""
    path = THEORIES / f"{name}.pl"
    return find_source(path if path.exists() else name)


@cache
def game(name):
    return make_game(Theory(source(name)))


def theory_with(extra, base="heaps"):
    """A test theory with more clauses after it."""
    return Theory(Source("test.pl", f"{source(base).text}\n{extra}\n"))


def pairs_with(extra):
    """The source of the game of pairs, with `extra` in place of the predicates that it defines.

    The new clauses come first, so that a test can tell their lines.
    """
    replaced = set(re.findall(r"(?m)^(\w+)", extra)) - {"adds", "deletes", "initially"}
    lines = source("pairs").text.splitlines()
    kept = (line for line in lines if re.match(r"\w*", line)[0] not in replaced)
    return Source("game.pl", "\n".join([extra, *kept, ""]))


@cache
def played_states(name, count=48):
    """States from all stages of random games, final ones among them."""
    rng = np.random.default_rng(1)
    games = random_games(game(name), 12, rng)
    return np.vstack([rng.permutation(games.states)[: count - 4], games.finals[:4]])


@cache
def scattered_boards(count=24):
    """Othello boards filled at random, from nearly empty to full, which play need never reach."""
    rng = np.random.default_rng(2)
    states = []
    for density in np.linspace(0.05, 1, count):
        squares = np.flatnonzero(rng.random(64) < density)
        states.append([*(squares + 64 * rng.integers(2, size=len(squares))).tolist(), 128])
    return game("othello").layout.pack(states)


def feature(name, formula, variables=""):
    return game(name).theory.feature(formula, variables.split())


def both_values(layout, counted, states):
    """A feature's values in C and in Prolog."""
    counters = native_counter(layout, counted), prolog_counter(layout, counted)
    return [counter(states).tolist() for counter in counters]


@cache
def context(name):
    """Evidence from random play, and in Othello two partners."""
    played, rng = game(name), np.random.default_rng(3)
    states, symmetries = random_games(played, 200, rng).states, find_symmetries(played)

    surprising = surprises(played, symmetries.role_swap, rng)
    evidence = Evidence(Evaluator(played.layout), states, symmetries.permutations, surprising)
    partners = PARTNERS if name == "othello" else []
    return Context(played.theory, evidence, [feature(name, each, "S") for each in partners])


def surprises(played, role_swap, rng):
    """States of random games, and how they surprise a model with a weight for each fluent."""
    games = random_games(played, 2000, rng)
    found = returns(played, Perspective(played.layout, role_swap), games, games.players < 0)
    results = found.results.astype(np.float32)
    bits = np.unpackbits(found.states.view(np.uint8), axis=1).astype(np.float32)
    weights = np.linalg.solve(bits.T @ bits + np.eye(bits.shape[1]), results @ bits)
    return found.states, results - bits @ weights.astype(np.float32)


def children(name, transformation, parent):
    return TRANSFORMATIONS[transformation](parent, context(name))


def forms(features):
    return {canonical_form(each) for each in features}


def run(folder, theory="othello", **settings):
    quick = {} if settings.get("preset") == "paper" else {"instances": QUICK}
    discover(source(theory), folder, quick | settings)
    return folder


def is_running(process):
    """After a moment, in which it may finish dying."""
    time.sleep(0.1)
    try:
        return ") Z" not in Path(f"/proc/{process}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


def squeezed(text):
    return "".join(text.split())


def wthor_bytes(games, board_size=0):
    """A WTHOR file of games written as `f5d6c3`."""
    header = struct.pack("<4BIHH4B", 20, 26, 1, 1, len(games), 0, 2026, board_size, 0, 22, 0)
    records = (
        bytes(
            10 * int(rank) + " abcdefgh".index(file)
            for file, rank in zip(g[::2], g[1::2], strict=True)
        )
        for g in games
    )
    return header + b"".join(bytes(8) + moves.ljust(60, b"\0") for moves in records)


def assert_all_equal_prolog(name, counted, states):
    layout = game(name).layout
    evaluator = Evaluator(layout)
    assert all(evaluator.compile(each) for each in counted)
    for each, native in zip(counted, evaluator.batch(counted)(states).T, strict=True):
        assert native.tolist() == prolog_counter(layout, each)(states).tolist(), str(each)
