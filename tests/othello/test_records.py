import numpy as np
import pytest

from tests.support import wthor_bytes
from zenith.errors import InputError
from zenith.othello.records import read_games, record_files, transcript_lines
from zenith.play.games import random_games, replay

GOOD = wthor_bytes(["f5d6c3", "f5f6"])


def lines(othello, *paths):
    return [
        line
        for rows in read_games(othello, record_files(paths))
        for line in transcript_lines(othello, rows)
    ]


def test_games_read_back_with_their_passes_restored(othello, tmp_path):
    games = random_games(othello, 40, np.random.default_rng(0))
    assert "pass" in {othello.move_names[move] for move in games.moves.tolist()}
    written = list(transcript_lines(othello, games.transcripts()))
    (tmp_path / "games.wtb").write_bytes(wthor_bytes(written))
    (rows,) = read_games(othello, [tmp_path / "games.wtb"])
    assert np.array_equal(replay(othello, rows).finals, games.finals)
    assert lines(othello, tmp_path) == written


def test_a_folder_is_searched_for_game_files_in_any_case(othello, tmp_path):
    (tmp_path / "older").mkdir()
    (tmp_path / "older" / "A.WTB").write_bytes(wthor_bytes(["f5d6"], board_size=8))
    (tmp_path / "z.wtb").write_bytes(GOOD)
    (tmp_path / "none.wtb").write_bytes(wthor_bytes([]))
    for other in ("WTHOR.JOU", "WTHOR.TRN", "._z.wtb"):
        (tmp_path / other).write_bytes("Müller".encode("latin-1"))
    assert lines(othello, tmp_path) == ["f5d6", "f5d6c3", "f5f6"]
    assert lines(othello, tmp_path / "WTHOR.JOU", tmp_path / "z.wtb") == ["f5d6c3", "f5f6"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "shorter than the header"),
        (GOOD[:-1], "promises 2 games"),
        (GOOD + bytes(68), "promises 2 games"),
        (b"f5d6c3d3c4f4f6f3e6e7\n", "not a WTHOR file"),
        (wthor_bytes(["f5"], board_size=10), "10x10"),
        (wthor_bytes(["f5", "f5d6a1"]), "game 2, move 3: a1 is not legal"),
        (wthor_bytes(["f5f5"]), "game 1, move 2: f5 is not legal"),
        (wthor_bytes(["f5d9"]), "game 1, move 2: 94 is no square"),
        (wthor_bytes(["f5 0d6"]), "game 1, move 2: 0 is no square"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_named_with_its_cause(othello, tmp_path, data, message):
    (tmp_path / "bad.wtb").write_bytes(data)
    with pytest.raises(InputError, match=rf"bad\.wtb: .*{message}"):
        lines(othello, tmp_path / "bad.wtb")


def test_a_folder_without_games_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no WTHOR game files"):
        record_files([tmp_path])


def test_every_public_game_replays(othello, public_data):
    files = record_files([public_data / "wthor"])
    expected = [(file.stat().st_size - 16) // 68 for file in files]
    assert [len(rows) for rows in read_games(othello, files)] == expected
