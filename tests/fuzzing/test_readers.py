"""Whatever a file holds, its reader gives a result or a message."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest

from tests.fuzzing.mutation import EXAMPLES, damaged_texts
from tests.othello import test_records_text as records
from tests.support import AFTER_F5, START, THEORIES, game, played_states, wthor_bytes
from zenith.checking.check import checked_game
from zenith.engine.evaluator import native_counter, prolog_counter
from zenith.engine.states.notation import Notation
from zenith.errors import ZenithError
from zenith.files import read_text
from zenith.gdl.loading import load_source
from zenith.methods.compilation.compiler import compile_specification
from zenith.methods.compilation.reading import read
from zenith.methods.compilation.source import find_specification
from zenith.methods.given_features import read_given_features
from zenith.methods.mining.labelled import read_labelled
from zenith.othello.gtp_server import GtpServer
from zenith.othello.league import league_player
from zenith.othello.records import read_games
from zenith.parallel.interpreter import tuned_interpreter
from zenith.play.move_parser import read_transcripts
from zenith.play.players import random_player

FORMULAS = [
    "[S] blank(S), neighbor(S, D, T), owns(white, T), \\+ (neighbor(T, D, U), blank(U))",
    "[N] aggregate_all(count, legal_move(black, _), M), between(1, M, N), N * 2 - 1 =< 7",
    "[S,P] owns(P, S), (member(S, [a1, d4, e5]) ; P == white), forall(opponent(P, Q), Q \\= P)",
    "score(black, N), (N > 10 -> blank(a1) ; findall(S, blank(S), L), length(L, N))",
]
GTP = "1 boardsize 8\nplay b f5\ngenmove w\nundo\nshowboard\nknown_command play\nfinal_score\nquit"
WALK = THEORIES.with_name("gdl") / "walk.kif"


def ignore(message):
    pass


def count_in_both_engines(path):
    layout, states = game("othello").layout, played_states("othello")[::8]
    feature = layout.theory.typed(read_text(path, 2**20))
    native = native_counter(layout, feature)(states)
    assert native.tolist() == prolog_counter(layout, feature)(states).tolist()


def serve(path):
    server = GtpServer(game("othello"), random_player, np.random.default_rng(0))
    for answer in server.answers(read_text(path, 2**20).split("\n")):
        assert (answer[0] in "=?", answer.count("\n\n"), answer[-2:]) == (True, 1, "\n\n")


def check(path):
    checked_game(load_source(path))


READERS = {
    "states.obf": (
        [f"# Title\n{START}\n{AFTER_F5}; note\n[owns(black, a1), to_move(white)]\n"],
        lambda path: list(Notation(game("othello").layout).read(path)),
    ),
    "labelled.csv": (
        ["state,label\nX-------- O,win\n-X------- O,loss\n", "XO------- X 1\n[] -1\n"],
        lambda path: read_labelled(game("tic_tac_toe").layout, path, ignore),
    ),
    "transcripts.txt": (
        ["a1 b2 c3\n# note\nb2, a1\n"],
        lambda path: read_transcripts(game("tic_tac_toe"), path),
    ),
    "records.txt": (
        [*records.TRANSCRIPTS, *records.PGNS, records.GGF_A, f"id,moves\n1,{records.PASSING}\n"],
        lambda path: list(read_games(game("othello"), [path])),
    ),
    "records.wtb": (
        [wthor_bytes([records.A, records.PASSING])],
        lambda path: list(read_games(game("othello"), [path])),
    ),
    "league.player": (
        ["{ 2\n{ 1 2 { 0 } { 7 } { -1 0 1 } }\n{ 1 1 { 9 } { 0.5 0 -5e-1 } } }"],
        lambda path: league_player(game("othello"), path),
    ),
    "requests.gtp": ([GTP], serve),
    "formula.txt": (FORMULAS, count_in_both_engines),
    "features.txt": (
        ["% Mine\n[S] blank(S),\n  \\+ owns(black, 'a1'). /* note */\n[S] owns(white, S)\n"],
        lambda path: read_given_features([path], ignore, game("othello")),
    ),
    "lines.spec": (
        [find_specification("tic_tac_toe").text],
        lambda path: compile_specification(read(find_specification(path))),
    ),
    "walk.kif": ([WALK.read_text()], check),
    "heaps.pl": ([(THEORIES / "heaps.pl").read_text()], check),
}
SLOW = {"lines.spec", "walk.kif", "heaps.pl"}


@pytest.mark.parametrize("name", READERS)
@pytest.mark.long
def test_a_damaged_file_is_read_or_refused(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts, reader = READERS[name]
    samples, path = [each.encode() if isinstance(each, str) else each for each in texts], Path(name)
    is_read = partial(_is_read, reader, path)
    assert all(map(is_read, samples))
    outcomes = list(map(is_read, damaged_texts(samples, EXAMPLES * (1 if name in SLOW else 5))))
    assert name == "requests.gtp" or not all(outcomes)


def _is_read(reader, path, data):
    path.write_bytes(data)
    try:
        with tuned_interpreter():
            reader(path)
    except ZenithError:
        return False
    except Exception as error:
        error.add_note(f"The file held {data[:5000]!r}")
        raise
    return True
