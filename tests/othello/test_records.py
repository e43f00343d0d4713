import gzip
import os
from pathlib import Path

import numpy as np
import pytest

from tests.support import wthor_bytes
from zenith import limits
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
        (wthor_bytes(["f5"], board_size=7), "names no board"),
        (gzip.compress(GOOD), "a gzip archive: unpack it"),
        (b"PK\x03\x04" + GOOD, "a zip archive"),
        (wthor_bytes(["f5", "f5d6a1"]), "game 2, move 3: a1 is not legal"),
        (wthor_bytes(["f5f5"]), "game 1, move 2: f5 is not legal"),
        (wthor_bytes(["f5d9"]), "game 1, move 2: 94 is no square"),
        (wthor_bytes(["f5 0d6"]), "game 1, move 2: 0 is no square"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_named_with_its_cause(othello, tmp_path, data, message):
    (tmp_path / "bad.wtb").write_bytes(data)
    with pytest.raises(InputError, match=rf"bad\.wtb: .*{message}"):
        lines(othello, tmp_path / "bad.wtb")


def test_content_decides_the_format(othello, tmp_path):
    (tmp_path / "a.txt").write_bytes(GOOD)
    (tmp_path / "b.wtb").write_text("c4e3\n")
    (tmp_path / "c").write_text("(;GM[Othello]B[d3];)")
    assert lines(othello, tmp_path) == ["f5d6c3", "f5f6", "c4e3", "d3"]


def test_other_files_in_a_folder_are_reported(tmp_path):
    (tmp_path / ".git").mkdir()
    (tmp_path / "loop").symlink_to(tmp_path)
    for name in ("games.TXT", "README.txt", "notes.md", ".git/games.txt"):
        (tmp_path / name).write_text("f5d6\n")
    others = {"a.gz": gzip.compress(GOOD), "b.csv": b"id,name\n", "c.png": b"\x01", "d.pgn": b""}
    for name, data in others.items():
        (tmp_path / name).write_bytes(data)
    reports = []
    assert record_files([tmp_path], reports.append) == [tmp_path / "games.TXT"]
    assert [Path(report.split(": passed over")[0]).name for report in reports] == list(others)


@pytest.mark.parametrize("data", [GOOD, b"f5d6c3\nf5f6\n"], ids=["wthor", "text"])
def test_a_pipe_is_read(othello, data):
    source, sink = os.pipe()
    os.write(sink, data)
    os.close(sink)
    with os.fdopen(source):
        assert lines(othello, Path(f"/dev/fd/{source}")) == ["f5d6c3", "f5f6"]


def test_wthor_games_on_the_large_board_are_counted(othello, tmp_path):
    path, reports = tmp_path / "large.wtb", []
    path.write_bytes(wthor_bytes(["f5"], board_size=10) + bytes(36))
    assert [rows.shape for rows in read_games(othello, [path], reports.append)] == [(0, 120)]
    assert reports == [f"{path}: passed over 1 of 1 game: 1 on another board"]


def test_a_file_past_the_limit_is_refused(othello, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", len(GOOD) - 1)
    (tmp_path / "games.wtb").write_bytes(GOOD)
    with pytest.raises(InputError, match="larger than the limit"):
        lines(othello, tmp_path)


def test_a_folder_without_games_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no files of games"):
        record_files([tmp_path])


def test_every_public_game_replays(othello, public_data):
    files = record_files([public_data / "wthor"])
    expected = [(file.stat().st_size - 16) // 68 for file in files]
    assert [len(rows) for rows in read_games(othello, files)] == expected


def test_both_public_pgn_dialects_agree_with_wthor(othello, public_data):
    expected = sorted(lines(othello, public_data / "wthor" / "WTH_1985.wtb"))
    for name in ("WTHOR-1985.pgn", "WTH_1985.pgn"):
        assert sorted(lines(othello, public_data / "records" / name)) == expected


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("eothello.csv", 25_657),
        ("nboard-test.ggf", 1),
        ("nboard-test2.ggf", 1),
        ("ntest-TestGames.ggf", 12),
        ("playok.pgn", 1),
    ],
)
def test_the_other_public_records_read(othello, public_data, name, count):
    (rows,) = read_games(othello, [public_data / "records" / name])
    assert len(rows) == count
