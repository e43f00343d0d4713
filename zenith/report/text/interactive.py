"""A person's games against a player, as a dialogue: each line typed gets some lines in answer."""

from collections.abc import Callable, Iterator

import numpy as np

from zenith.analysis.boards import BoardView
from zenith.analysis.explanation import outcome
from zenith.errors import InputError
from zenith.logic.printing import write
from zenith.play.games import Contestant
from zenith.play.history import GameHistory
from zenith.play.move_parser import MoveParser
from zenith.report.text.drawing import drawn
from zenith.report.text.moves import Adviser

_HELP = "Type a move, or: moves, hint, undo, board, new, help, quit."
_VERDICTS = {"win": "You win.", "draw": "It is a draw.", "loss": "You lose."}


class InteractiveGame:
    """A game in which a person plays one role, and the opponent plays any others."""

    def __init__(
        self,
        line: GameHistory,
        role: int,
        opponent: Contestant,
        advise: Adviser,
        rng: np.random.Generator,
    ) -> None:
        self.is_over = False
        self._line, self._role, self._opponent, self._rng = line, role, opponent, rng
        self._board_view, self._spelling = BoardView(line.game.layout), MoveParser(line.game)
        self._has_resigned = False
        self._commands: dict[str, Callable[[], Iterator[str]]] = {
            "moves": lambda: self._while_playing(self._moves),
            "hint": lambda: self._while_playing(lambda: advise(line)),
            "undo": self._undo,
            "board": self._show,
            "new": lambda: self._rewind(0),
            **dict.fromkeys(("help", "?"), lambda: iter([_HELP])),
            **dict.fromkeys(("quit", "exit", "q"), self._quit),
        }

    @property
    def prompt(self) -> str:
        return f"{self._name(self._role)}> "

    def begin(self) -> Iterator[str]:
        yield f"You play {self._name(self._role)}. {_HELP}"
        yield from [f"{legend}."] if (legend := self._board_view.legend()) else ()
        yield from self._play_opponent()

    def answer(self, typed: str) -> Iterator[str]:
        """The reply to a typed line. A legal move comes before a command of the same name."""
        if not (word := typed.strip().removesuffix(".")):
            return
        try:
            if self._has_resigned or self._line.is_drawn:
                raise InputError("the game is over")
            move = self._spelling.move(self._line.state, word)
        except InputError as error:
            command = self._commands.get(word.lower())
            yield from command() if command else [f"{error}. Type help for the commands."]
            return
        self._line.play(move)
        yield from self._play_opponent()

    def _play_opponent(self) -> Iterator[str]:
        line = self._line
        while (mover := line.mover) is not None and mover != self._role and not self._has_resigned:
            if (move := line.ask(self._opponent, self._rng)) is None:
                self._has_resigned = True
                yield f"{self._name(mover)} resigns."
            else:
                line.play(move)
                yield f"{self._name(mover)} plays {line.game.move_names[move]}"
        yield from self._show()

    def _show(self) -> Iterator[str]:
        game, state = self._line.game, self._line.state
        yield from ("", *drawn(self._board_view.rows, *self._board_view.picture(state[0])), "")
        if self._line.is_drawn:
            yield f"The game is a draw, at the limit of {game.ply_limit:,} plies."
            yield "Type new, undo or quit."
        elif ending := "win" if self._has_resigned else outcome(game, state, self._role):
            points = enumerate(game.outcomes(state)[0].tolist())
            scores = ", ".join(f"{self._name(role)} {own}" for role, own in points)
            yield f"The game is over: {scores}. {_VERDICTS.get(ending, '')}".strip()
            yield "Type new, undo or quit."
        elif len(self._line.legal) == 1:
            yield f"Your only move is {game.move_names[self._line.legal[0]]}."

    def _while_playing(self, command: Callable[[], Iterator[str]]) -> Iterator[str]:
        return command() if self._line.mover == self._role else iter(["The game is over."])

    def _moves(self) -> Iterator[str]:
        yield " ".join(sorted(self._line.game.move_names[move] for move in self._line.legal))

    def _undo(self) -> Iterator[str]:
        movers = self._line.game.movers(self._line.moves)
        own = np.flatnonzero(movers == self._role).tolist()
        return self._rewind(own[-1]) if own else iter(["There is no move of yours to take back."])

    def _rewind(self, ply: int) -> Iterator[str]:
        self._line.rewind(ply)
        self._has_resigned = False
        return self._play_opponent()

    def _quit(self) -> Iterator[str]:
        self.is_over = True
        return iter(())

    def _name(self, role: int) -> str:
        return write(self._line.game.theory.roles[role])
