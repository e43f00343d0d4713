"""Serving a player by the Go Text Protocol, in GRhino's dialect: a forced pass need not be sent."""

import re
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version

import numpy as np

from zenith.othello.board import COLOURS, PASS, SQUARES, OthelloBoard, unpacked
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.play.history import GameHistory

_COMMAND = re.compile(r"(\d+\s+)?(.*)", re.ASCII)
_CONTROLS = re.compile(r"[\x00-\x08\x0a-\x1f\x7f\ufeff]|#.*")


class _RefusalError(Exception):
    """A refused command. The message is the answer, in the protocol's own words."""


class GtpServer:
    def __init__(self, game: Game, player: Contestant, rng: np.random.Generator) -> None:
        self._board = OthelloBoard(game, "--gtp")
        self._line, self._player, self._rng = GameHistory(game, game.initial), player, rng
        self._commands: dict[str, tuple[int, Callable[..., str | None]]] = {
            "protocol_version": (0, lambda: "2"),
            "name": (0, lambda: "Zenith"),
            "version": (0, lambda: version("zenith-features")),
            "known_command": (1, lambda name: str(name in self._commands).lower()),
            "list_commands": (0, lambda: "\n".join(self._commands)),
            "quit": (0, lambda: None),
            "list_games": (0, lambda: "Othello"),
            "set_game": (1, lambda name: _require(name == "othello", "unsupported game")),
            "boardsize": (1, self._resize),
            "clear_board": (0, lambda: self._line.rewind(0)),
            "komi": (1, lambda _: None),
            "time_settings": (3, lambda *_: None),
            "time_left": (3, lambda *_: None),
            "play": (2, self._play),
            "genmove": (1, lambda colour: self._generate(colour, is_played=True)),
            "reg_genmove": (1, lambda colour: self._generate(colour, is_played=False)),
            "undo": (0, self._undo),
            "final_score": (0, self._score),
            "showboard": (0, self._show),
        }
        """Each command's number of arguments, and its handler."""

    def answers(self, requests: Iterable[str]) -> Iterator[str]:
        for request in requests:
            parts = _COMMAND.match(_CONTROLS.sub("", request).strip())
            if not parts or not (words := parts[2].lower().split()):
                continue
            try:
                status, answer = "=", self._answer(*words)
            except _RefusalError as refusal:
                status, answer = "?", str(refusal)
            yield f"{status}{(parts[1] or '').strip()} {answer}".rstrip() + "\n\n"
            if (status, words[0]) == ("=", "quit"):
                return

    def _answer(self, name: str, *arguments: str) -> str:
        _require(name in self._commands, "unknown command")
        count, command = self._commands[name]
        _require(len(arguments) == count, "syntax error")
        return command(*arguments) or ""

    def _resize(self, size: str) -> None:
        _require(size.isdecimal(), "syntax error")
        _require(size == "8", "unacceptable size")
        self._line.rewind(0)

    def _play(self, name: str, vertex: str) -> None:
        colour = _colour(name)
        _require(vertex in (*SQUARES, "pass"), "syntax error")
        if vertex == "pass":
            # It was made already, if it was forced.
            _require(self._line.mover != colour, "illegal move")
            return
        move = int(self._board.moves[colour, SQUARES.index(vertex)])
        _require(move in self._line.legal, "illegal move")
        self._advance(move)

    def _generate(self, name: str, *, is_played: bool) -> str:
        if self._line.mover != _colour(name):
            return "pass"
        if (move := self._line.ask(self._player, self._rng)) is None:
            return "resign"
        if is_played:
            self._advance(move)
        return self._line.game.move_names[move].upper()

    def _advance(self, move: int) -> None:
        self._line.play(move)
        if (legal := self._line.legal) and self._is_pass(legal[0]):
            self._line.play(legal[0])

    def _undo(self) -> None:
        placed = [ply for ply, move in enumerate(self._line.moves) if not self._is_pass(move)]
        _require(bool(placed), "cannot undo")
        self._line.rewind(placed[-1])

    def _score(self) -> str:
        """The empty squares go to the winner."""
        _require(self._line.mover is None, "cannot score")
        empty, black, white = np.bincount(self._owners(), minlength=3)
        return f"{'WB'[int(black > white)]}+{abs(black - white) + empty}" if black != white else "0"

    def _show(self) -> str:
        mover, symbols = self._line.mover, np.array(list(".XO"))[self._owners()].reshape(8, 8)
        title = "Game over" if mover is None else f"Next move: {COLOURS[mover].title()}"
        rows = (f"  {rank} {' '.join(row)}" for rank, row in enumerate(symbols, 1))
        return "\n".join([title, "    a b c d e f g h", *rows])

    def _owners(self) -> list[int]:
        """For each square 0 if it is empty, 1 if it is black, and 2 if it is white."""
        discs = self._board.discs(self._line.state.repeat(2, axis=0), np.arange(2))
        return list(map(int, np.array([1, 2]) @ unpacked(discs)))

    def _is_pass(self, move: int) -> bool:
        return move in self._board.moves[:, PASS]


def _colour(name: str) -> int:
    _require(name in ("b", "w", *COLOURS), "syntax error")
    return "bw".index(name[0])


def _require(condition: bool, refusal: str) -> None:
    if not condition:
        raise _RefusalError(refusal)
