"""Mobility as compiled from the theory, against Kogge and Stone's fill as written by hand.

python -m experiments.mobility
"""

import ctypes
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from experiments.common import print_table, processor
from experiments.timing import fastest
from zenith.arrays import Bitboards
from zenith.engine.backend import _vm, libraries
from zenith.engine.backend.c_printer import SCALAR_MACROS, sections
from zenith.engine.backend.kernel_source import TARGETS, kernel_source
from zenith.engine.backend.kernels import MODE_VARIABLE
from zenith.engine.backend.program import PATHS, Program, chosen_path, describe
from zenith.engine.evaluator import Evaluator, prolog_counter
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.theory.theory import Theory

BY_HAND = Path(__file__).with_suffix(".c").read_text()
FLAGS = ["-O2", "-march=native"]
ROUNDS = 200
# Each call is real, and cannot be inlined or vectorised, as in an engine's search.
ONE_BY_ONE = """
__attribute__((noinline)) uint64_t one(const uint64_t *in) {{ {body} }}

void each(const uint64_t *rows, int64_t count, int64_t words, uint64_t *counts)
{{
    for (int64_t i = 0; i < count; i++)
        counts[i] = one(rows + i * words);
}}
"""

Counter = Callable[[Bitboards], Bitboards]


def main() -> None:
    game = make_game(Theory.load("othello"))
    mobility = game.theory.feature("legal_move(black, S)", ["S"])
    program = Evaluator(game.layout).program([mobility])
    rng = np.random.default_rng(0)
    states = rng.permutation(random_games(game, 1000, rng).states)
    if program.run(states[:500]).T.tolist() != [
        prolog_counter(game.layout, mobility)(states[:500]).tolist()
    ]:
        raise SystemExit("C and Prolog disagree")
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            compared("One state a call", states, *one_by_one(program, Path(folder))),
            compared(
                "A batch, by a kernel", states, by_hand(program), partial(run, program, "always")
            ),
            compared(
                "A batch, interpreted", states, by_hand(program), partial(run, program, "never")
            ),
        ]
    title = f"{processor()}, {describe()}, {len(states):,} positions, with equal counts"
    print_table(title, ["Mobility", "By hand", "Zenith", "Ratio"], rows)


def compared(name: str, states: Bitboards, hand: Counter, zenith: Counter) -> list[str]:
    if not np.array_equal(hand(states), zenith(states)):
        raise SystemExit(f"{name}: the two disagree")
    times = fastest({"hand": partial(hand, states), "zenith": partial(zenith, states)}, ROUNDS)
    each = (f"{seconds / len(states) * 1e9:.1f} ns" for seconds in times.values())
    return [name, *each, f"{times['zenith'] / times['hand']:.2f}"]


def one_by_one(program: Program, folder: Path) -> tuple[Counter, Counter]:
    ((statements, (result,)),) = sections(program)
    bodies = {"hand": "return by_hand(in);", "zenith": f"{' '.join(statements)} return {result};"}
    hand, zenith = (scalar(body, folder / f"{name}.so") for name, body in bodies.items())
    return hand, zenith


def scalar(body: str, library: Path) -> Counter:
    source = f"#include <stdint.h>\n{SCALAR_MACROS}{BY_HAND}{ONE_BY_ONE.format(body=body)}"
    command = [*libraries.compiler(), *FLAGS, "-shared", "-fPIC", "-o", library, "-x", "c", "-"]
    subprocess.run(command, input=source, text=True, check=True)
    each = ctypes.CDLL(str(library)).each

    def count(states: Bitboards) -> Bitboards:
        counts = np.empty((len(states), 1), np.uint64)
        each(states.ctypes, *map(ctypes.c_int64, states.shape), counts.ctypes)
        return counts

    return count


def by_hand(program: Program) -> Counter:
    """The program's own kernel, with the hand-written fill in place of its statements."""
    target = TARGETS[chosen_path()]
    source = kernel_source(program, target)
    start, end = source.index("const zenith_word t1 "), source.index("out[0] = ")
    source = f"{source[:start]}out[0] = by_hand(in);{source[source.index(chr(10), end) :]}"
    source = source.replace("static void run(", f"{BY_HAND}\nstatic void run(")
    kernel = libraries.load(source, target.flags, may_compile=True)
    if kernel is None:
        raise SystemExit("the hand-written fill did not compile")

    def count(states: Bitboards) -> Bitboards:
        counts = np.empty((len(states), 1), np.uint64)
        arrays = program.code, program.constants, states, counts
        _vm.run(*arrays, 0, 1, len(states), PATHS.index(chosen_path()), False, kernel)
        return counts

    return count


def run(program: Program, mode: str, states: Bitboards) -> Bitboards:
    os.environ[MODE_VARIABLE] = mode
    return program.run(states)


if __name__ == "__main__":
    main()
