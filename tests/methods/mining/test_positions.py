from functools import cache

import numpy as np
import pytest

from tests.support import game, played_states, source
from zenith import limits
from zenith.engine.evaluator import prolog_counter
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.engine.states.rows import packed, unpacked
from zenith.errors import InputError
from zenith.methods.mining.base_features import Vocabulary
from zenith.methods.mining.gathering import gather
from zenith.methods.mining.labelled import read_labelled
from zenith.methods.mining.positions import boards_of
from zenith.methods.mining.settings import MiningSettings
from zenith.othello.board import OthelloBoard
from zenith.othello.players import solve
from zenith.play.games import random_games
from zenith.play.minimax import Solver
from zenith.play.move_parser import read_transcripts
from zenith.theory.reference import Reference
from zenith.theory.source import Source
from zenith.theory.theory import Theory

BOARDS = ["XX-OO---- X", "X-------- O", "XX-OO-X-- O"]


def gathered(name, **asked):
    return gather(game(name), MiningSettings.of(**asked), lambda *_: None, pytest.fail)


@pytest.mark.parametrize(
    "name", ["othello", "breakthrough", "network_management", "heaps", "lamps"]
)
def test_each_base_feature_s_formula_holds_in_prolog_just_where_it_does(name):
    layout, states = game(name).layout, played_states(name, 12)
    vocabulary = Vocabulary(layout, states)
    flags = unpacked(vocabulary.rows(states), len(vocabulary.features))
    for feature, column in zip(vocabulary.features, flags.T, strict=True):
        count = prolog_counter(layout, layout.theory.typed(str(feature)))
        assert count(states).tolist() == column.tolist(), str(feature)


def test_othello_has_the_papers_192_base_features(othello):
    vocabulary = Vocabulary(othello.layout, othello.initial)
    (pattern,) = packed(np.isin(np.arange(len(vocabulary.features)), [0, 5, 190])[None])
    assert len(vocabulary.features) == 192
    assert vocabulary.formula(pattern) == "owns(black, a1), \\+ owns(_, b1), owns(white, h8)"
    assert vocabulary.picture(pattern) == ("X-" + "." * 61 + "O", [])


def test_exact_search_equals_prolog_s_minimax():
    played, states = game("tic_tac_toe"), played_states("tic_tac_toe")[::3]
    prolog, turns = played.theory.prolog, played.theory.typed("to_move(x)")
    lines = [played.theory.typed(f"three_in_a_row({role})") for role in "xo"]

    @cache
    def value(state):
        holds = [prolog.count(each, [list(state)])[0][0] for each in (turns, *lines)]
        after = [
            value(tuple(each)) for each in Reference(played.theory).successors(list(state)).values()
        ]
        return (max if holds[0] else min)(after) if after else holds[1] - holds[2]

    late = states[np.bitwise_count(states).sum(axis=1) > 3]
    expected = [value(tuple(state)) for state in played.layout.unpack(late)]
    assert np.sign(Solver(played).leads(late)).tolist() == expected
    assert set(expected) == {-1, 0, 1}


def test_exact_search_equals_the_othello_solver_and_refuses_the_opening(othello, monkeypatch):
    monkeypatch.setattr(limits, "SOLVED_MOVES", 3000)
    states = random_games(othello, 60, np.random.default_rng(0), plies=55).finals
    turns, board = othello.to_move(states), OthelloBoard(othello, "")
    sides = (board.discs(states, colour).tolist() for colour in (turns, 1 - turns))
    expected = np.sign(list(map(solve, *sides))) * (1 - 2 * turns)
    assert np.sign(Solver(othello).leads(states)).tolist() == expected.tolist()
    with pytest.raises(InputError, match="too far from the end"):
        Solver(othello).leads(othello.initial)


def test_no_board_is_both_trained_and_tested_on():
    training, test, draws = gathered("tic_tac_toe", self_play=1500, exact=True)
    seen, unseen = (boards_of(game("tic_tac_toe").layout, p.states) for p in (training, test))
    assert len(set(unseen.tolist())) == len(unseen) > 200
    assert set(unseen.tolist()).isdisjoint(seen.tolist())
    assert set(test.sources).isdisjoint(training.sources)
    assert (draws > 0, set(training.results), set(test.results)) == (True, {-1, 1}, {-1, 1})


def test_games_give_the_positions_asked_for_with_their_results(tmp_path):
    won, lost, unfinished = "a1 b1 a2 b2 a3", "1. c3 b1 2. a1 B2 3. c1 b3", "a1 a2 a3"
    (tmp_path / "games").write_text("\n".join(["# Three games", "c2", won, lost, unfinished]))
    where = "aggregate_all(count, owns(_, _), 2)"
    training = gathered("tic_tac_toe", games=[str(tmp_path)], where=where).training
    lines = map(Notation(game("tic_tac_toe").layout).write, training.states)
    assert dict(zip(lines, training.results, strict=True)) == {"------XO- X": 1, "--X----O- X": -1}


def test_transcripts_get_their_passes_back_and_a_bad_move_its_line(othello, tmp_path):
    games, path = random_games(othello, 20, np.random.default_rng(0)), tmp_path / "games"
    names = [[othello.move_names.get(m, "pass") for m in row] for row in games.transcripts()]
    path.write_text("".join("".join(row).replace("pass", "") + "\n" for row in names))
    assert read_transcripts(othello, path).tolist() == games.transcripts().tolist()
    path.write_text("f5 d6\n\nf5 f5\n")
    with pytest.raises(InputError, match=r"games:3: move 2: 'f5' is not legal here"):
        read_transcripts(othello, path)


@pytest.mark.parametrize(
    ("form", "labels", "encoding"),
    [
        ("{}; {}", ["win", "draw", "loss"], "utf-8"),
        ("{};{};\r", ["WON", "Tie", "Lose"], "utf-16"),
        ('"{}","{}"', ["+18", "0", "\N{MINUS SIGN}2"], "utf-8-sig"),
        ("{}\t{}\n,,", ["1", "0.5", "0"], "latin-1"),
        ("{} {} ", ["TRUE", "drawn", "False"], "utf-8"),
        ("{},{}", ["1.500000000000000000e+00", "0.0e+00", "-2.5E-03"], "utf-8"),
        ("{} {}", ["1e0", "5.000000000000000000e-01", "0e0"], "utf-8"),
        ("{},{}", ["inf", "-0", "-Infinity"], "utf-8"),
        ("{};{}", ["0,25", "0", "-0,25"], "utf-8"),
        ("{}\t{}", ["1,000", "0,500", "0,0"], "utf-8"),
        ("{} {}", ["+1,5E+03", "0,00E+00", "\N{MINUS SIGN}2,5e-1"], "utf-8"),
        ('{},"{}"', ["1,234.5", "0,0", "-1,234,567"], "utf-8"),
        ("{};{}", ["1.234,5", "0", "-1.234.567"], "utf-8"),
        ("{};{}", ["1'234.5", "0", "-1\xa0000,5"], "latin-1"),
    ],
)
def test_labelled_states_read_alike_however_they_are_saved(form, labels, encoding, tmp_path):
    layout, warnings = game("tic_tac_toe").layout, []
    texts = [*BOARDS[:2], "[owns(x, a1), to_move(o)]"]
    lines = ["état,label", *map(form.format, texts, labels)]
    (tmp_path / "states").write_text("\n".join(lines), encoding)
    found = read_labelled(layout, tmp_path / "states", warnings.append)
    assert found.results.tolist() == [1, 0, -1]
    assert found.states.tolist() == Notation(layout).parse(texts).tolist()
    assert warnings == [f"{tmp_path}/states:1: taken for a title, and passed over"]


def test_a_digit_that_ends_a_state_is_not_taken_for_part_of_a_decimal_comma(tmp_path):
    text = source("tic_tac_toe").text.replace("turn_symbol('X'", "turn_symbol('1'")
    layout, state = Layout(Theory(Source("digits.pl", text))), "XX-OO---- 1"
    ends = [",0", ",1", ";0,5", ',"0,5"', " 1,0"]
    (tmp_path / "states").write_text("\n".join(state + end for end in ends))
    found = read_labelled(layout, tmp_path / "states", pytest.fail)
    assert found.results.tolist() == [-1, 1, 0, 0, 1]
    assert set(map(Notation(layout).write, found.states)) == {state}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([BOARDS[0]], "1: the line ends in 'x', which is no label"),
        ([f"{BOARDS[0]}; win", f"{BOARDS[1]}; wni"], "2: the line ends in 'wni'"),
        (["", "XX-OO--- X; win"], "2: a state is 9 cells"),
        ([f"{BOARDS[0]}; 0", f"{BOARDS[1]}; 50", f"{BOARDS[2]}; 100"], "2: no label is negative"),
        ([f"{BOARDS[0]},-2,5"], "1: '-2' stands between the state and the label '5'"),
        (["[to_move(x)],7,win"], "1: '7' stands between the state and the label 'win'"),
        ([f"{BOARDS[0]};1,2,3"], "1: the line ends in '1,2,3', which is no label"),
        ([f"{BOARDS[0]};nan"], "1: the line ends in 'nan', which is no label"),
        ([f"{BOARDS[0]};0,5", f"{BOARDS[0]};1,250"], "2: no label is negative"),
        (["XX-OO--- X;-2,5"], "1: a state is 9 cells"),
        ([f"win,{BOARDS[0]}"], "1: the line ends in 'x'"),
        ([f"{BOARDS[0]}; w in"], "1: the line ends in 'in'"),
        (["# nothing"], "holds no labelled states"),
    ],
)
def test_a_faulty_file_of_labelled_states_gets_its_line(lines, message, tmp_path):
    (tmp_path / "states").write_text("\n".join(lines))
    with pytest.raises(InputError, match=message):
        read_labelled(game("tic_tac_toe").layout, tmp_path / "states", pytest.fail)
