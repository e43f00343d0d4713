"""No argument makes a C function leave its arrays. `make sanitize` runs this under ASan."""

import random
from collections import defaultdict
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import zenith
from tests.engine.test_configurations import EDGE, entries
from tests.fuzzing.mutation import EXAMPLES, damaged_arguments
from tests.learning.test_descent import random_model, random_values
from tests.support import game, played_states, source
from zenith.engine import _lookup
from zenith.engine.backend import _vm
from zenith.engine.evaluator import native_counter
from zenith.engine.ir.circuit import Op
from zenith.engine.states.rows import random_bits, set_bits
from zenith.learning.rows import Weights, blank_rows
from zenith.methods.greene import _greene
from zenith.methods.greene.heuristics import Heuristics
from zenith.methods.mining.running import mine
from zenith.othello import _search
from zenith.play.games import random_games

ROOT = Path(zenith.__file__).parents[1]
MODULES = [
    import_module(".".join([*file.parent.relative_to(ROOT).parts, f"_{file.stem}"]))
    for file in sorted(ROOT.glob("zenith/**/*.c"))
]
FUNCTIONS = {
    f"{module.__name__.rpartition('.')[2]}.{name}": (module, name)
    for module in MODULES
    for name, value in vars(module).items()
    if callable(value) and not name.startswith("_")
}
REFUSALS = (ValueError, TypeError, OverflowError, MemoryError, OSError)
OWN, OTHER = 0x00F0_F0F0_0F0F_0F00, 0x7E0F_0F0F_F0F0_F07E
TRIES = 50 * EXAMPLES


def policy_arguments():
    known = Heuristics.initial(pre_weighted=False)
    return known.win_measures, known.uses, known.thresholds, 8, True


def work(folder):
    """A little of everything that calls C with arrays."""
    rng = np.random.default_rng(0)
    for name in ("tic_tac_toe", "bridges"):
        states = random_games(game(name), 3, rng).states
        set_bits(states)
        random_bits(states, rng)
    othello = game("othello")
    native_counter(othello.layout, othello.theory.typed("[S] blank(S)"))(othello.initial)
    entries("othello", [EDGE], played_states("othello"))
    values, views = random_values(rng, 20), rng.integers(2, size=20)
    random_model(rng)[0].sums(values[:, [0, 1, 2, 5]], views)
    weights = Weights(blank_rows(2, 13), 3, [0, 10, 30], phased=True)
    weights.sums(values, views)
    weights.descend(values, views, np.array([[0, 1], [1, 20]]), rng.random(20), (0.1, 0.1))
    mine(source("tic_tac_toe"), folder, {"self_play": 60, "support": "20%"})


@pytest.fixture(scope="module")
def sound_calls(tmp_path_factory):
    """For each function, arguments that it accepts."""
    calls = defaultdict(list)

    def spy(key, function):
        def spying(*arguments):
            calls[key].append(
                [each.copy() if hasattr(each, "copy") else each for each in arguments]
            )
            return function(*arguments)

        return spying

    with pytest.MonkeyPatch.context() as patch:
        for key, (module, name) in FUNCTIONS.items():
            patch.setattr(module, name, spy(key, getattr(module, name)))
        work(tmp_path_factory.mktemp("mined"))
    for code, *_ in calls["_vm.run"]:
        # Only the compiler makes programs. A damaged loop is safe, but need never end.
        code[code[:, 0] == Op.GROW, 0] = Op.OR
    return calls | {
        "_vm.load": [["no such library"]],
        "_vm.paths": [[]],
        "_search.value": [[OWN, OTHER, 2, False, 1000]],
        "_greene.Policy": [policy_arguments()],
        "_greene.line": [[0b0110, 0b1001]],
        "_greene.rated_moves": [[OWN, OTHER]],
        "_greene.ratings": [[OWN, OTHER]],
    }


@pytest.mark.parametrize("key", FUNCTIONS)
def test_a_function_takes_damaged_arguments_or_refuses_them(key, sound_calls):
    function = _short_search if key == "_search.value" else getattr(*FUNCTIONS[key])
    accepted = _accepted(function, sound_calls[key])
    assert 0 < accepted < TRIES or key in ("_vm.load", "_vm.paths")


def test_so_does_each_method_of_a_policy():
    policy = _greene.Policy(*policy_arguments())
    allowed = sum(1 << square for square, _ in _greene.rated_moves(OWN, OTHER))
    game_played = policy.practise(0, 0, True)[1]
    calls = {"choose": [OWN, OTHER, allowed, 0], "practise": [0, 1, False], "study": [game_played]}
    assert set(calls) == {name for name in dir(policy) if not name.startswith("_")}
    for name, arguments in calls.items():
        assert _accepted(getattr(policy, name), [arguments], 2 * EXAMPLES) > 0


@pytest.mark.parametrize("size", [2**62, -(2**63)])
def test_a_size_is_checked_before_it_is_used(size, sound_calls):
    """Fuzzing found an endless run over states that were not there, and two overflows."""
    _, *arrays, registers, width, states, path = sound_calls["_vm.run"][0][:8]
    for sizes in ((width, size), (size, states)):
        with pytest.raises(ValueError, match="a size is out of range"):
            _vm.run(np.zeros(0, np.int32), *arrays, registers, *sizes, path)
    *arrays, count, kinds, column = sound_calls["_lookup.entries"][0]
    for sizes in ((count, size), (size, kinds)):
        with pytest.raises(ValueError, match="a size is out of range"):
            _lookup.entries(*arrays, *sizes, column)


def _short_search(own, other, depth, *rest):
    """A deep search of an open board is a fair request, but would take years."""
    is_long = 4 < depth <= 64 and (~(own | other) % 2**64).bit_count() > 10
    return _search.value(own, other, 4 if is_long else depth, *rest)


def _accepted(function, calls, tries=TRIES):
    rng, accepted = random.Random(0), 0
    for _ in range(tries):
        with suppress(*REFUSALS):
            function(*damaged_arguments(rng.choice(calls), rng))
            accepted += 1
    return accepted
