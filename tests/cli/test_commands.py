import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.support import AFTER_F5, EXECUTABLE, START, source, squeezed, wthor_bytes
from zenith.cli.main import app
from zenith.engine.evaluator import prolog_counter
from zenith.engine.states.notation import Notation

MIDDLE_GAME = "X-OOO----XOXO---OOXXXO--OXXOXXO--OXXOX----XOOO----X-O----------- O"


@pytest.mark.parametrize("engine", [[], ["--engine", "native"], ["--engine", "prolog"]])
def test_count(zenith, engine):
    arguments = (
        "legal_move(white, S), flips(white, S, T)",
        "--vars",
        "S, T",
        "--states",
        "states.obf",
    )
    assert zenith("count", "othello", *arguments, *engine) == (0, "4\n3\n", "")


def test_count_falls_back_to_prolog_only_if_no_engine_is_named(zenith):
    formula = "findall(X, blank(X), Xs), nth0(0, Xs, S)"
    arguments = "count", "othello", formula, "--vars", "S", "--states", "states.obf"
    status, output, errors = zenith(*arguments)
    assert (status, output) == (0, "1\n1\n")
    assert "counted in Prolog" in errors
    status, output, errors = zenith(*arguments, "--engine", "native")
    assert (status, output) == (1, "")
    assert "cannot compile" in errors


def test_an_empty_states_file_gets_a_warning(zenith):
    Path("empty.obf").touch()
    result = zenith("count", "othello", "blank(a1)", "--states", "empty.obf")
    assert result == (0, "", "zenith: warning: empty.obf holds no states\n")


def test_score_is_the_weighted_sum_of_the_counts_that_show_describes(zenith, othello, mapped_run):
    shown = json.loads(zenith("show", mapped_run, "--json")[1])

    def counts(formula, variables):
        counted = othello.theory.feature(formula, variables)
        return prolog_counter(othello.layout, counted)(states)

    states = Notation(othello.layout).parse([START, MIDDLE_GAME])
    Path("states.obf").write_text(f"{START}\n{MIDDLE_GAME}\n")
    progress = counts(shown["progress"]["formula"], shown["progress"]["variables"])
    expected = np.interp(progress, shown["knots"], shown["biases"][0])
    for entry in (entry for entry in shown["features"] if entry["active"]):
        by_knot = np.array(entry["weights"][0])
        tests = ["true"]
        if regions := entry["map"]:
            (cell,) = regions["variables"]
            tests = [f"member({cell}, {[n for (n,) in cells]})" for cells in regions["regions"]]
        for test, weights in zip(tests, by_knot.T, strict=True):
            counted = counts(f"({entry['formula']}), {test}", entry["variables"])
            expected += np.interp(progress, shown["knots"], weights) * counted
    output = zenith("score", mapped_run, "--states", "states.obf", "--role", "black")[1]
    assert list(map(float, output.split())) == pytest.approx(expected)


def test_score_is_for_the_role_that_has_just_moved(zenith, default_run):
    Path("swapped.obf").write_text(AFTER_F5.translate(str.maketrans("XO", "OX")))
    black, white, usual = (
        zenith("score", default_run, "--states", "states.obf", *role)[1].split()
        for role in (["--role", "black"], ["--role", "White"], [])
    )
    assert usual == [white[0], black[1]]
    assert black[1] != white[1]
    assert zenith("score", default_run, "--states", "swapped.obf")[1].split() == [black[1]]


def test_show(zenith, paper_run):
    shown = json.loads(zenith("show", paper_run, "--json")[1])
    fields = {"name", "formula", "variables", "cost", "active", "parent", "transformation"}
    assert all(fields <= set(entry) for entry in shown["features"])
    assert all(
        0.5 < c["accuracy"] <= 1 and 0.5 < c["held_out_accuracy"] <= 1 for c in shown["cycles"]
    )
    last = [entry for entry in shown["features"] if entry["active"]][-1]
    assert squeezed(last["formula"]) in squeezed(zenith("show", paper_run)[1])
    page = zenith("show", paper_run, last["name"])[1]
    assert "win(black)" in page
    assert last["transformation"] in page
    assert json.loads(zenith("show", paper_run, last["name"], "--json")[1])["features"] == [last]


def test_show_draws_a_map_for_the_middle_phase_and_for_each_knot(zenith, mapped_run):
    shown = json.loads(zenith("show", mapped_run, "--json")[1])
    entry = next(entry for entry in shown["features"] if entry["map"])
    assert f"{entry['name']} in the middle phase" in zenith("show", mapped_run)[1]
    page = zenith("show", mapped_run, entry["name"])[1].splitlines()
    region = next(i for i, cells in enumerate(entry["map"]["regions"]) if ["c2"] in cells)
    drawn = [line.split()[2] for line in page if line.endswith("a2 to h2")]
    assert drawn == [f"{by_region[region]:+.3f}" for by_region in entry["weights"][0]]


def test_a_run_says_so_if_play_never_varies_the_outcome(zenith):
    Path("drawn.pl").write_text(source("tic_tac_toe").text + "outcome(Role, 0) :- role(Role).\n")
    status, output, _ = zenith("run", "drawn.pl", "--out", "run", "--cycles", 2, "--instances", 500)
    assert status == 0
    assert "Play never varied the outcome" in output


@pytest.mark.long
def test_run_with_a_tree_plays_but_has_no_score(zenith):
    status, output, _ = zenith(
        "run", "othello", "--out", "tree", "--preset", "paper", "--learner", "tree", "--cycles", 2
    )
    assert status == 0
    assert [line[:8] for line in output.splitlines()[:2]] == ["cycle  1", "cycle  2"]
    assert "legal_move" in output
    assert (
        json.loads(zenith("match", "othello", "tree", "random", "--games", 6, "--json")[1])["games"]
        == 6
    )
    assert "decision tree" in zenith("score", "tree", "--states", "states.obf")[2]


def test_match(zenith, default_run):
    status, output, errors = zenith(
        "match", "othello", default_run, "random", "--games", 60, "--json"
    )
    result = json.loads(output)
    assert (status, errors) == (0, "")
    assert result["wins"] + result["draws"] + result["losses"] == result["games"] == 60
    assert 0.5 < result["interval"][0] <= result["score"] <= result["interval"][1] <= 1


def test_a_match_that_repeats_itself_gets_a_warning(zenith):
    assert "the same games repeat" in zenith("match", "othello", "orfeo", "orfeo")[2]
    assert zenith("match", "othello", "orfeo", "orfeo", "--opening", 6)[2] == ""


@pytest.mark.parametrize("engine", ["native", "prolog"])
def test_perft(zenith, engine):
    assert zenith("perft", "othello", 3, "--engine", engine)[1].endswith("depth 3: 56\n")


def test_solve(zenith):
    status, output, errors = zenith("solve", source("switches").label)
    assert (status, set(output.split())) == (0, {f"flip({n})" for n in (2, 3, 5, 7, 11, 20)})
    assert "6 moves" in errors


def test_games(zenith):
    Path("games.wtb").write_bytes(wthor_bytes(["f5d6c3", "f5f6"]))
    status, games, warnings = zenith("games", "othello", "games.wtb", ".")
    assert (status, games) == (0, "f5d6c3\nf5f6\n" * 2)
    assert "states.obf: passed over" in warnings


def test_run_takes_several_paths_after_games(zenith):
    Path("a.wtb").write_bytes(wthor_bytes(["f5d6c3d3c4"]))
    Path("b.wtb").write_bytes(wthor_bytes(["f5f6e6f4e3"]))
    assert (
        zenith("run", "othello", "--games", "a.wtb", "b.wtb", "--out", "run", "--cycles", 1)[0] == 0
    )
    assert len(json.loads(zenith("show", "run", "--json")[1])["settings"]["games"]) == 2


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("count othello owns(black --states states.obf", "Syntax error"),
        ("count othello own(black,S) --states states.obf", "did you mean owns/2"),
        ("count othello N>1 --states states.obf", "N is unbound"),
        ("count othello blank(S) --vars T --states states.obf", "T is not in the formula"),
        ("count othello blank(S),S>1 --states states.obf", "a1/0"),
        ("count othello blank(S) --states absent.obf", "absent.obf: cannot be read"),
        ("count othello blank(S) --states .", "cannot be read"),
        ("count chess blank(S) --states states.obf", "chess: no such file"),
        ("run othello --out new --budget 0", "--budget must be at least 1"),
        ("run othello --out new --cycles -1", "--cycles must be at least 1"),
        ("run othello --out new --seed -1", "--seed must be at least 0"),
        ("run othello --out new --instances 0", "--instances must be at least 100"),
        ("run othello --out new --jobs 0", "--jobs must be at least 1"),
        ("run othello --out new --budget 1 --preset paper", "no feature fits"),
        ("run othello --out new --learner tree", "needs --preset paper"),
        ("run othello --out new --games absent.wtb", "absent.wtb: cannot be read"),
        ("run othello --out new stray", "unexpected argument stray"),
        ("run othello --out new --resume", "new: not a run"),
        ("run othello --out states.obf", "cannot be a run folder"),
        ("show new", "new: not a run"),
        ("show .", "it has no run.json"),
        ("show RUN f0", "no feature f0"),
        ("show RUN f1 --sort cost", "either FEATURE or"),
        ("show RUN --transformation melt", "no feature came of melt"),
        (
            "explain RUN --moves f5f5",
            "move 2: 'f5' is not legal here; the legal moves are d6 f4 f6",
        ),
        ("explain RUN --state XO", "the state cannot be read: a state is 64 cells"),
        ("report RUN --out states.obf", "already exists"),
        ("transform othello blank(S) --transformation unfld", "did you mean unfold?"),
        ("count othello [S]blank(S) --vars T --states states.obf", "lists [S], but T was given"),
        ("play othello random --role green", "no role green"),
        ("play HEAPS random --gtp", "only for Othello"),
        ("score RUN --states states.obf --role green", "no role green"),
        ("match othello random nobody", "nobody: no such run folder"),
        ("match othello random random --games 0", "--games must be at least 1"),
        ("match HEAPS RUN random", "whose states are not those"),
        ("run HEAPS --out new --preset paper", "only for Othello"),
        ("solve othello", "needs a problem of one role"),
        ("solve network_management --limit 1", "try a higher --limit"),
        ("perft othello 99", "DEPTH must be"),
    ],
)
def test_a_mistake_gets_one_message_and_changes_nothing(zenith, paper_run, command, message):
    known = {"RUN": paper_run, "HEAPS": source("heaps").label}
    status, output, errors = zenith(*(known.get(word, word) for word in command.split()))
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert message in errors
    assert [path.name for path in Path().iterdir()] == ["states.obf"]


@pytest.mark.parametrize(
    "command", [each.name or each.callback.__name__ for each in app.registered_commands]
)
def test_help(zenith, command):
    assert command in zenith("--help")[1]
    assert f"Usage: zenith {command}" in zenith(command, "--help")[1]


def test_output_that_cannot_be_written_gets_one_message():
    with Path("/dev/full").open("w") as full:
        command = [EXECUTABLE, "perft", "tic_tac_toe", "1"]
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE)
    assert (ended.returncode, ended.stderr) == (1, b"zenith: No space left on device\n")


def test_a_name_that_is_not_text_or_is_too_long_ends_in_no_traceback(zenith):
    assert zenith("new", "caf\udce9")[:2] == (
        0,
        "Wrote caf\\udce9.pl. Try: zenith check caf\\udce9.pl\n",
    )
    assert "File name too long" in zenith("show", "n" * 300)[2]


def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "many.obf").write_text(f"{START}\n" * 100_000)
    command = [
        EXECUTABLE,
        "count",
        "othello",
        "blank(S)",
        "--vars",
        "S",
        "--states",
        tmp_path / "many.obf",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"60\n"
        process.stdout.close()
        assert process.stderr.read() == b""


def test_show_draws_each_table_with_its_weightiest_entries(zenith, strong_run):
    status, text, _ = zenith("show", strong_run)
    tables = json.loads(zenith("show", strong_run, "--json")[1])["tables"]
    assert status == 0
    assert "X is owns(x, Cell), O is owns(o, Cell), - is none of these" in text
    for table in tables:
        cells = " ".join(cell for (cell,) in table["images"][0])
        weights = text.split(f"\n{table['name']}: {cells}\n")[1].split("\n")[0].split()
        best, *_, worst = (np.mean(entry["weights"]) for entry in table["entries"][0])
        assert (weights[0], weights[-1]) == (f"{best:+.3f}", f"{worst:+.3f}")


def test_a_table_s_page_gives_each_entry_as_a_diagram_and_a_formula(zenith, strong_run):
    table = json.loads(zenith("show", strong_run, "--json")[1])["tables"][0]
    page = zenith("show", strong_run, table["name"])[1]
    _, board, _, first, *_ = page.split("\n\n")
    _, *diagram, formula = first.splitlines()
    assert board.count("#") == len(table["images"][0])
    assert formula.strip() == table["entries"][0][0]["formula"]
    holds = re.findall(r"(?<!\\\+ )owns\((\w)", formula)
    assert re.findall("[XO]", "".join(diagram)) == [player.upper() for player in holds]


def test_run_says_which_recorded_games_it_passed_over(zenith):
    Path("games.ggf").write_text("(;GM[Othello]TY[8a]B[f5]W[d6];)")
    Path("games.txt").write_text("f5d6c3d3\nf5f6e6f4\nf5f4e3\n")
    quick = "--cycles", 1, "--instances", 100
    status, _, errors = zenith(
        "run", "othello", "--out", "r", *quick, "--games", "games.ggf", "games.txt"
    )
    assert status == 0
    assert "games.ggf: passed over 1 of 1 game" in errors
