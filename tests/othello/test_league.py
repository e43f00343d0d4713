import numpy as np
import pytest

from tests.support import played_states
from zenith.errors import InputError
from zenith.othello.board import OthelloBoard
from zenith.othello.league import AsWhite, league_player, likely_as_white, read_network
from zenith.othello.players import weighted_squares
from zenith.play.match import play_match

SMALL = "{ 2\n{ 1 2 {0} {63}\n{-1.5 0 1.5e0} }\n{ 2 1 {8 9}\n{ 1 2 3 4 5 6 7 8 9 } } }\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "some.player"
        path.write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("as_white", AsWhite)
def test_it_plays_the_move_that_the_format_scores_highest(othello, saved, as_white):
    rng, board = np.random.default_rng(0), OthelloBoard(othello, "a test")
    copies, weights = rng.integers(64, size=(40, 3)).tolist(), rng.integers(999, size=27).tolist()
    path = saved(" ".join(map(str, [1, 3, 40, *np.ravel(copies), *weights])))

    def rating(state, move):
        after, mover = othello.play(state, np.array([move])), othello.movers(move)
        black, white = (int(board.discs(after, np.array([colour]))[0]) for colour in (0, 1))
        if mover and as_white is AsWhite.SWAP:
            black, white = white, black
        cells = [str(1 + (black >> square & 1) - (white >> square & 1)) for square in range(64)]
        score = sum(weights[int("".join(cells[s] for s in squares), 3)] for squares in copies)
        return -score if mover and as_white is AsWhite.NEGATE else score

    states = played_states("othello")[:40]
    expected = [max(othello.moves(s).ids, key=lambda m: rating(s, m)) for s in states[:, None]]
    player = league_player(othello, path, as_white, pytest.fail)
    assert player(states, othello.moves(states), rng).tolist() == expected


@pytest.mark.parametrize(("weights", "way"), [("-1 0 1.1", "negates"), ("1 0 2", "swaps")])
def test_a_guess_at_how_it_plays_white_is_told(othello, saved, weights, way):
    notes = []
    league_player(othello, saved(f"1 1 1 0 {weights}"), warn=notes.append)
    assert [way in note for note in notes] == [True]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SMALL.replace("\n", "\r\n"), "utf-8-sig"),
        (SMALL.replace("\n", "\r").replace(" ", "\t"), "utf-16"),
        (f"Jaśkowski's format\n2026 edition\n\n{SMALL}# The end", "utf-8"),
        (f"Créé à Paris\n{SMALL}".replace("}\n", "} // note\n"), "latin-1"),
        (SMALL.replace("-", "\N{MINUS SIGN}").replace(" ", "\N{NO-BREAK SPACE}"), "utf-8"),
    ],
)
def test_a_file_is_read_as_people_save_it(saved, text, encoding):
    network = [(s.tolist(), w.tolist()) for s, w in read_network(saved(text, encoding))]
    assert network == [([[0], [63]], [-1.5, 0, 1.5]), ([[8, 9]], list(range(1, 10)))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: .* ends before the number of tuples"),
        (SMALL.replace("8 9 }", "8 }"), ":5: .* ends before a weight"),
        (SMALL + "7", ":6: .* '7' follows the last tuple"),
        (SMALL.replace("63", "64"), ":2: .* a square must be from 0 to 63, not 64"),
        (SMALL.replace("-1.5", "-1,5"), ":3: .* not '-1,5'"),
        (SMALL.replace("-1.5", "nan"), ":3: .* not 'nan'"),
        (SMALL.replace("-1.5", "1e308"), ":3: .* not '1e308'"),
        ("99999999999999", "the number of tuples must be from 1 to 4,096"),
        ("1 64 1", "length must be from 1 to 12"),
        (f"2 1 4096 {'0 ' * 4099} 1 1", "limit of 4,096 copies"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_file_is_refused_with_its_line(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_network(saved(text))


def test_the_published_players_tell_how_they_play_white(public_data):
    ways = {p.stem: likely_as_white(read_network(p)) for p in public_data.glob("league/*.player")}
    negating = {name for name, way in ways.items() if way is AsWhite.NEGATE}
    assert len(ways) == 5
    assert negating == {"Manning2010Nash70", "SzubertJaskowskiKrawiec2013ETDL"}


def test_all2_gets_its_published_score(othello, public_data):
    all2 = league_player(othello, public_data / "league" / "Jaskowski2014All2.player")
    match = play_match(othello, (all2, weighted_squares(othello)), 200, 6, np.random.default_rng(0))
    assert match.interval[0] < 0.97 < match.interval[1]
