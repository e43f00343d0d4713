"""Recorded Othello games: finding their files, and replaying them under the rules."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from zenith.engine.game import Game
from zenith.engine.packing import Bitboards, Integers
from zenith.errors import InputError
from zenith.othello.board import PASS, SQUARES, OthelloBoard
from zenith.othello.wthor import read_wthor
from zenith.play.games import NO_MOVE, Flags

_SUFFIX = ".wtb"
_NAME_LISTS = (".jou", ".trn")
_LONGEST_GAME = 120


def record_files(paths: Sequence[Path]) -> list[Path]:
    """The given files, and the game files anywhere within the given folders."""
    files = []
    for path in paths:
        if path.is_dir():
            inside = sorted(file for file in path.rglob("*") if _holds_games(file))
            if not inside:
                raise InputError(f"{path}: this folder holds no WTHOR game files (*{_SUFFIX})")
            files += inside
        elif path.suffix.lower() not in _NAME_LISTS:
            files.append(path)
    if not files:
        raise InputError(
            f"{paths[0]}: it lists players or tournaments; games are in *{_SUFFIX} files"
        )
    return files


def read_games(game: Game, files: Sequence[Path]) -> Iterator[Integers]:
    """For each file, a row of the theory's moves for each game, with the passes put back."""
    board = OthelloBoard(game, "reading game records")
    for path in files:
        yield _replayed(game, board, read_wthor(path), path)


def transcript_lines(game: Game, transcripts: Integers) -> Iterator[str]:
    """Each game as one word, such as `f5d6c3`."""
    names = {move: name for move, name in game.move_names.items() if name != "pass"}
    for moves in transcripts.tolist():
        yield "".join([names[move] for move in moves if move in names])


def _holds_games(file: Path) -> bool:
    # macOS leaves a hidden `._name` beside each file that it copies.
    return file.suffix.lower() == _SUFFIX and file.is_file() and not file.name.startswith(".")


def _replayed(game: Game, board: OthelloBoard, squares: Integers, path: Path) -> Integers:
    squares = np.pad(squares, ((0, 0), (0, 1)), constant_values=NO_MOVE)
    transcripts = np.full((len(squares), _LONGEST_GAME), NO_MOVE)
    states = game.initial.repeat(len(squares), axis=0)
    ids, played = np.arange(len(squares)), np.zeros(len(squares), np.int64)
    for ply in range(_LONGEST_GAME):
        ids = ids[squares[ids, played[ids]] != NO_MOVE]
        if not len(ids):
            break
        options, legal = board.moves[ply % 2], game.legal(states[ids])
        passes = _is_legal(legal, options[PASS].repeat(len(ids)))
        moves = np.where(passes, options[PASS], options[squares[ids, played[ids]]])
        for bad in ids[~_is_legal(legal, moves)][:1]:
            square = SQUARES[squares[bad, played[bad]]]
            raise InputError(
                f"{path}: game {bad + 1}, move {played[bad] + 1}: {square} is not legal"
            )
        transcripts[ids, ply] = moves
        states[ids] = game.play(states[ids], moves)
        played[ids] += ~passes
    return transcripts


def _is_legal(legal: Bitboards, moves: Integers) -> Flags:
    bits = legal[np.arange(len(moves)), moves >> 6] >> (moves & 63).astype(np.uint64)
    flags: Flags = (moves >= 0) & (bits & np.uint64(1) == 1)
    return flags
