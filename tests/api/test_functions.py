"""The functions that do the work of `check`, `perft`, `match` and the other commands."""

import json
from pathlib import Path

import numpy as np
import pytest

import zenith as api
from tests.support import STORED, source

SINGLETON_VARIABLE = "\nunused(Lonely).\n"


@pytest.fixture(scope="module")
def theory():
    return api.load_theory("tic_tac_toe")


def printed_json(zenith, *command):
    return json.loads(zenith(*command, "--json")[1])


def assert_read_only(result):
    for name in [*(name for name in dir(result) if not name.startswith("_")), "misspelt"]:
        with pytest.raises(AttributeError, match="cannot"):
            setattr(result, name, None)


def test_check_gives_what_the_command_prints(zenith, theory):
    result = api.check(theory)
    assert (result.symmetries, result.can_swap_roles, result.notes) == (8, True, ())
    assert f"{result}\n" == zenith("check", "tic_tac_toe")[1]
    assert_read_only(result)


def test_check_raises_the_faults(tmp_path):
    (path := tmp_path / "bad.pl").write_text(source("tic_tac_toe").text + "\nf :- missing.\n")
    with pytest.raises(api.TheoryError, match=r"bad\.pl:\d+: .*missing"):
        api.check(path)


@pytest.mark.parametrize("name", ["check", "solve"])
def test_a_warning_goes_to_the_callback_or_else_to_the_caller_s_line(zenith, name):
    Path("slip.pl").write_text(source("switches").text + SINGLETON_VARIABLE)
    function, heard = getattr(api, name), []
    function("slip.pl", on_warning=heard.append)
    with pytest.warns(UserWarning, match="Lonely") as caught:
        function("slip.pl")
    assert [(str(each.message), each.filename) for each in caught] == [(heard[0], __file__)]
    assert heard[0] in "".join(zenith(name, "slip.pl")[1:])


@pytest.mark.parametrize("engine", ["native", "prolog"])
def test_perft_counts_each_depth(theory, engine):
    depths, steps = [], []
    callbacks = {"on_depth": lambda *a: depths.append(a), "on_step": lambda *a: steps.append(a)}
    counts = api.perft(theory, 3, engine=engine, **callbacks)
    assert (counts, depths) == ((1, 9, 72, 504), list(enumerate(counts)))
    assert steps[-1] == ("depth 3", 504, 0)


def test_a_match_takes_a_run_and_gives_the_command_s_result(zenith, theory):
    run, steps = api.load_run(STORED / "1-default"), []
    result = api.match(theory, run, "random", games=10, seed=3, on_step=lambda *a: steps.append(a))
    shown = zenith("match", "tic_tac_toe", run.folder, "random", "--games", 10, "--seed", 3)[1]
    assert (shown.endswith(f": {result}\n"), steps[0]) == (True, ("ply 1, games", 0, 10))
    assert_read_only(result)
    with pytest.warns(UserWarning, match="the same games repeat"):
        api.match(theory, run, run, games=10)


def test_a_solution_reaches_the_goal(zenith):
    puzzle = api.load_theory(source("switches").label)
    solution = api.solve(puzzle)
    assert list(solution.moves) == zenith("solve", puzzle.name)[1].splitlines()
    assert puzzle.moves(puzzle.play(solution.moves)) == []
    assert_read_only(solution)


def test_transform_gives_children_that_can_be_counted_and_transformed(zenith, theory):
    formula = "line(A, B, C), owns(x, A), \\+ owns(o, B)"
    result = api.transform(theory, formula, ["A"])
    assert result.summary() == printed_json(
        zenith, "transform", "tic_tac_toe", formula, "--vars", "A"
    )
    assert set(result.reasons) == {name for name, made in result.children.items() if not made}
    (child,) = result.children["remove-negation"]
    assert theory.count(str(child), theory.play()).tolist() == [0]
    again = api.transform(theory, child, transformations="conjoin", partners=[result.parent])
    assert (again.parent, list(again.children)) == (child, ["conjoin"])
    assert_read_only(result)


def test_mining_writes_the_command_s_folder(zenith, theory):
    result = api.mine(theory, "one", self_play=np.int64(100), support=20, games=[])
    command = "mine", "tic_tac_toe", "--out", "other", "--self-play", 100, "--support", 20
    assert result.summary() == printed_json(zenith, *command)
    assert Path("one/mining.json").read_bytes() == Path("other/mining.json").read_bytes()
    assert f"{result}\n" == zenith("show", "one")[1]
    assert api.mine(theory, result, resume=True).patterns == result.patterns
    assert_read_only(result)
    with pytest.raises(TypeError, match="read-only"):
        result.patterns[0].facts.append("")


def test_a_feature_graph_gives_what_the_command_prints(zenith, theory):
    graph, states = api.compile("tic_tac_toe", theory), theory.random_states(3)
    Path("states").write_text("\n".join(states))
    lines = zenith("compile", "tic_tac_toe", "--states", "states")[1].splitlines()
    rows = np.column_stack([graph.values(states), graph.score(states)]).tolist()
    assert rows == [list(map(int, line.split())) for line in lines]
    assert graph.summary() == printed_json(zenith, "compile", "tic_tac_toe")
    assert graph.values([]).shape == (0, len(graph.features))
    assert theory.count(graph.formulas()[0], states).shape == (len(states),)
    assert graph.dot().startswith("digraph")
    assert_read_only(graph)


@pytest.mark.parametrize(
    ("method", "name", "unit", "options"),
    [
        ("hoyle", "tic_tac_toe", "contests", {"expert": "random"}),
        ("greene", "othello", "games", {"teacher": "weighted-squares"}),
    ],
)
def test_a_player_is_trained_resumed_and_shown(zenith, method, name, unit, options):
    steps, lines = [], []
    api.train(method, name, "player", **{unit: 2}, **options)
    callbacks = {"on_step": lambda *a: steps.append(a), "on_report": lines.append}
    player = api.train(method, name, "player", resume=True, **{unit: 4}, **callbacks)
    assert (player.method, steps[-1], bool(lines)) == (method, (unit, 4, 4), True)
    assert json.loads(json.dumps(player.summary())) == printed_json(zenith, "show", "player")
    assert f"{player}\n" == zenith("show", "player")[1]
    assert_read_only(player)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda t: api.perft(t, 1.5), api.InputError, "DEPTH must be from 0"),
        (lambda t: api.perft(t, 1, engine="c"), api.InputError, "one of native, prolog"),
        (lambda t: api.match(t, "random", "nobody"), api.InputError, "no such run folder"),
        (lambda t: api.match(t, "random", "random", games=0), api.InputError, "at least 1"),
        (lambda t: api.solve(t), api.TheoryError, "a problem of one role"),
        (lambda t: api.transform(t, "final", transformations="fold"), api.InputError, "unfold"),
        (lambda t: api.mine(t, "out", suport=3), TypeError, "unexpected keyword .*suport"),
        (lambda t: api.mine(t, "out", support=0.5), api.InputError, "--support must be"),
        (lambda t: api.compile("qubic", t), api.ZenithError, "qubic"),
        (lambda t: api.train("td", t, "out"), api.InputError, "one of greene, hoyle"),
        (lambda t: api.train("hoyle", t, "out", games=5), TypeError, "unexpected keyword .*games"),
        (lambda t: api.train("greene", t, "out", teacher="me"), api.InputError, "must be one of"),
        (lambda t: api.train("greene", t, "out"), api.InputError, "Othello"),
        (lambda t: api.load_run(STORED / "1-default").source("go"), api.InputError, "c or prolog"),
    ],
)
def test_a_mistake_is_refused_and_leaves_no_folder(zenith, theory, call, error, message):
    with pytest.raises(error, match=message):
        call(theory)
    assert not Path("out").exists()
