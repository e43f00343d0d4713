"""An Othello engine as a player: a Go Text Protocol client for a process that may fail."""

import os
import re
import selectors
import shlex
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, cast

import numpy as np

from zenith import limits
from zenith.arrays import Integers
from zenith.engine.game import Moves
from zenith.errors import InputError
from zenith.othello.board import COLOURS, OthelloBoard
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, HistoryPlayer

_ANSWER = re.compile(rb"\s*([=?])(.*?)\n\n", re.DOTALL)
_GRACE_SECONDS = 1
_QUOTED = 120


class GtpClient:
    def __init__(self, name: str, process: subprocess.Popen[bytes], timeout: float) -> None:
        self._name, self._process, self._timeout = name, process, timeout
        self._selector = selectors.PollSelector()
        self._unread, self._log = bytearray(), bytearray()
        for pipe, buffer in ((process.stdout, self._unread), (process.stderr, self._log)):
            self._selector.register(cast(IO[bytes], pipe), selectors.EVENT_READ, buffer)

    def ask(self, command: str, *, optional: bool = False) -> str:
        """The engine's answer. Only an `optional` command may be refused."""
        deadline = time.monotonic() + self._timeout
        self._send(command)
        while not (answer := _ANSWER.match(self._unread)):
            self._check_unfinished(command)
            self._receive(command, deadline)
        status, text = answer.groups()
        del self._unread[: answer.end()]
        if status == b"?" and not optional:
            raise self.fault(f"refused '{command}': {_quoted(text)}")
        return text.decode(errors="replace").strip()

    def fault(self, cause: str) -> InputError:
        return InputError(f"the engine {self._name} {cause}")

    def quit(self) -> None:
        """Give the engine a moment to leave by itself, since it may have a book to save."""
        self._send("quit")
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)

    def _send(self, command: str) -> None:
        with suppress(BrokenPipeError):  # Reading will find out more about what went wrong.
            cast(IO[bytes], self._process.stdin).write(f"{command}\n".encode())

    def _check_unfinished(self, command: str) -> None:
        if self._unread.lstrip()[:1] not in b"=?":
            raise self.fault(f"answered '{command}' with {_quoted(self._unread)}, which is not GTP")
        if len(self._unread) > limits.GTP_ANSWER_BYTES:
            limit = f"the limit of {limits.GTP_ANSWER_BYTES:,} bytes"
            raise self.fault(f"answered '{command}' with more than {limit}")

    def _receive(self, command: str, deadline: float) -> None:
        """Wait for output. Standard error is drained as well, lest it fill and block the engine."""
        if (remaining := deadline - time.monotonic()) <= 0:
            raise self.fault(
                f"did not answer '{command}' within the timeout of {self._timeout:g} s"
            )
        pipes = self._selector.get_map().values()
        if not any(key.data is self._unread for key in pipes) and not self._selector.select(0):
            raise self.fault(f"{self._ending()} before it answered '{command}'{self._last_words()}")
        for key, _ in self._selector.select(remaining):
            if data := os.read(key.fd, limits.GTP_ANSWER_BYTES):
                key.data.extend(data.replace(b"\r", b""))
            else:
                self._selector.unregister(key.fd)
        del self._log[: -limits.GTP_ANSWER_BYTES]

    def _ending(self) -> str:
        try:
            status = self._process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            return "closed its output"
        return f"died of signal {-status}" if status < 0 else f"ended with status {status}"

    def _last_words(self) -> str:
        lines = self._log.strip().splitlines()
        return f"; it last said {_quoted(lines[-1])}" if lines else ""


@contextmanager
def running_engine(command: str, timeout: float) -> Iterator[GtpClient]:
    """Start an engine, with `timeout` seconds for each answer. No process outlives the block."""
    with _start(command) as process:
        try:
            engine = GtpClient(repr(command), process, timeout)
            yield engine
            engine.quit()
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _start(command: str) -> subprocess.Popen[bytes]:
    """Start a process group, so that a wrapper script's children can be ended with it."""
    pipe = subprocess.PIPE
    try:
        program, *arguments = shlex.split(command) or [""]
        if not program:
            raise InputError("gtp: needs a command, as in 'gtp:/usr/games/gtp-rhino -m 4'")
        words = [os.path.expanduser(program), *arguments]  # noqa: PTH111 - Path would drop a ./
        return subprocess.Popen(
            words, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"the engine {command!r} cannot be started: {cause}") from None


def _quoted(output: bytes | bytearray) -> str:
    return repr(output.decode(errors="replace").strip().partition("\n")[0][:_QUOTED])


@contextmanager
def gtp_player(game: Game, command: str, timeout: float) -> Iterator[HistoryPlayer]:
    """An engine as a player. One process serves all games, so each move replays its game."""
    OthelloBoard(game, "a GTP engine")
    with running_engine(command, timeout) as engine:
        engine.ask("set_game Othello", optional=True)
        engine.ask("boardsize 8")

        def choose(histories: Integers, moves: Moves) -> Integers:
            choices = np.split(moves.ids, np.flatnonzero(np.diff(moves.parents)) + 1)
            games = zip(histories, choices, strict=True)
            return np.array([_move(game, engine, h[h != NO_MOVE], legal) for h, legal in games])

        yield HistoryPlayer(choose)


def _move(game: Game, engine: GtpClient, history: Integers, legal: Integers) -> int:
    by_name = {game.move_names[move]: move for move in legal.tolist()}
    if "pass" in by_name:
        return int(by_name["pass"])
    engine.ask("clear_board")
    names = [game.move_names[move] for move in history]
    for mover, name in zip(game.movers(history), names, strict=True):
        # Some engines must be told of a pass. GRhino passes by itself, and refuses to be told.
        engine.ask(f"play {COLOURS[mover]} {name}", optional=name == "pass")
    answer = engine.ask(f"genmove {COLOURS[game.movers(legal[0])]}").lower()
    if answer == "resign":
        return NO_MOVE
    if answer not in by_name:
        place = f"after {' '.join(names)}" if names else "at the start"
        raise engine.fault(f"played {answer[:30]!r}, which is not a legal move {place}")
    return int(by_name[answer])
