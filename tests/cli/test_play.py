import json
import re

import numpy as np
import pytest

from tests.support import EXECUTABLE, STORED, game
from zenith.othello.gtp import gtp_player, running_engine
from zenith.othello.gtp_server import GtpServer
from zenith.play.games import random_games
from zenith.play.history import GameHistory
from zenith.play.match import play_match
from zenith.play.players import random_player
from zenith.report.text.interactive import InteractiveGame
from zenith.report.text.moves import open_adviser
from zenith.runs.trained import TrainedModel
from zenith.theory.source import bundled

GRHINO = "/usr/games/gtp-rhino -b 0 -m 1 -e 1 -w 1"


def boards(text):
    return re.findall(r"\n\n(.*?)\n\n", text, re.DOTALL)


def test_mistakes_hints_undo_and_the_end_of_input(zenith):
    typed = (
        b"\xef\xbb\xbfundo\n\nz9\n\xff\x00\n" + b"x" * 200_000 + b"\nhint\nB2.\r\nb2\nmoves\nundo"
    )
    status, text, errors = zenith("play", "tic_tac_toe", STORED / "1-default", typed=typed)
    assert (status, errors, text.count("is not a move"), text.count("o plays")) == (0, "", 3, 1)
    assert "no move of yours to take back" in text
    assert "'b2' is not legal here" in text
    assert re.search(r"Hint: \w\d \([+-]", text)
    first, played, again = boards(text)
    assert first == again != played


def test_the_second_role_can_be_taken_and_any_player_gives_hints(zenith):
    command = "play", "tic_tac_toe", "random", "--role", "O"
    text = zenith(*command, typed=b"hint\nquit\nhelp\n")[1]
    assert re.search(r"x plays.*Hint: \w\d\no> \n$", text, re.DOTALL)


def test_a_run_s_hint_is_its_explanation_in_short(zenith, mapped_run):
    best, second, *_ = json.loads(zenith("explain", mapped_run, "--moves", "f5", "--json")[1])[
        "moves"
    ]
    played = game("othello")
    line = GameHistory(played, played.initial)
    line.play(next(move for move in line.legal if played.move_names[move] == "f5"))
    with open_adviser(played, str(mapped_run), pytest.fail) as advise:
        hint, heading, reason, *_ = advise(line)
    assert hint.startswith(f"Hint: {best['move']} ({best['score']:+.3f}), then {second['move']}")
    assert heading == f"What puts {best['move']} above {second['move']}, with the roles exchanged:"
    lead, name = max(
        (own - second["contributions"][name], name) for name, own in best["contributions"].items()
    )
    assert re.match(rf" +{name} +\+{lead:.3f}", reason)


def test_an_opponent_may_resign(othello, monkeypatch):
    line = GameHistory(othello, othello.initial)
    monkeypatch.setattr(line, "ask", lambda *_: None)
    sitting = InteractiveGame(line, 1, random_player, lambda _: iter(()), np.random.default_rng(0))
    assert "black resigns." in sitting.begin()
    assert list(sitting.answer("f5")) == ["the game is over. Type help for the commands."]


def test_an_opponent_that_also_gives_the_hints_is_opened_once(zenith, tmp_path):
    (tmp_path / "corner.player").write_text("1  1 1  0  -1 0 1")
    _, text, errors = zenith("play", "othello", "corner.player", typed=b"hint\n")
    assert (text.count("Hint: "), errors.count("assuming from its weights")) == (1, 1)


@pytest.mark.parametrize("name", [*bundled(), "lamps", "bridges"])
def test_any_game_can_be_played_to_its_end_and_begun_again(name):
    played, rng = game(name), np.random.default_rng(0)
    line = GameHistory(played, played.initial)
    sitting = InteractiveGame(line, 0, random_player, lambda _: iter(()), rng)
    said = list(sitting.begin())
    while line.legal:
        plies = len(line.moves)
        said += sitting.answer(played.move_names[rng.choice(line.legal)])
        assert len(line.moves) > plies
    assert said[-2].startswith("The game is over")
    assert list(sitting.answer("hint")) == ["The game is over."]
    list(sitting.answer("new"))
    assert line.moves == []


def served(requests):
    server = GtpServer(game("othello"), random_player, np.random.default_rng(0))
    return [answer.strip() for answer in server.answers(requests)]


def test_gtp_is_answered_as_grhino_answers_it(othello):
    games = random_games(othello, 12, np.random.default_rng(0))
    requests = ["protocol_version", "boardsize 6", "set_game Go", "undo", "play x a1", "7 nonsense"]
    for number in range(12):
        moves = games.moves[games.ids == number]
        requests += ["clear_board", "genmove white", "play w d3", "play b a1", "final_score"]
        names = [("bw"[othello.movers(move)], othello.move_names[move]) for move in moves]
        requests += [f"play {colour} {name}" for colour, name in names if name != "pass"]
        requests += ["final_score", "genmove b", *["undo"] * 3, "showboard"]
    assert "pass" in {othello.move_names[move] for move in games.moves}
    with running_engine(GRHINO, 60) as engine:
        theirs = [engine.ask(request, optional=True) for request in requests]
    assert [answer[1:].strip() for answer in served(requests)] == theirs


def test_gtp_takes_numbers_comments_and_a_pass_that_was_forced():
    opening = zip("bw" * 4, ["d3", "c3", "b3", "b2", "f5", "a3", "a1", "c1"], strict=True)
    requests = ["", "# hello", "play b pass", *(f"play {c} {v}" for c, v in opening)]
    answers = served([*requests, "12\tPLAY Black PASS\r\n", "name # x", "quit", "name"])
    assert answers == ["? illegal move", *["="] * 8, "=12", "= Zenith", "="]


def test_a_served_run_plays_as_the_run_does(othello, mapped_run):
    own = TrainedModel(mapped_run).player(othello)
    with gtp_player(othello, f"{EXECUTABLE} play othello {mapped_run} --gtp", 60) as remote:
        one, other = (
            play_match(othello, (each, random_player), 2, 0, np.random.default_rng(0))
            for each in (own, remote)
        )
    assert one == other
    assert one.wins > 0
