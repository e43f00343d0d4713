"""A bounded memory of states, or of moves, that takes symmetric ones to be the same."""

from collections.abc import Callable
from typing import Generic, TypeVar

from zenith import limits
from zenith.methods.hoyle.board import HoyleBoard, State

Key = tuple[State, ...]
"""A state, or the states before and after a move."""
Value = TypeVar("Value")


class Memory(Generic[Value]):
    """A bounded map from states or moves. Symmetric keys share an entry, indexed when stored."""

    def __init__(
        self, board: HoyleBoard, data: dict[str, str], read: Callable[[str], Value]
    ) -> None:
        self._board = board
        self._values: dict[Key, Value] = {}
        self._normal: dict[Key, Key] = {}
        for text, value in data.items():
            self[tuple(map(board.read_state, text.split()))] = read(value)

    def __len__(self) -> int:
        return len(self._values)

    def get(self, *key: State) -> Value | None:
        normal = self._normal.get(key)
        return None if normal is None else self._values[normal]

    def __setitem__(self, key: Key, value: Value) -> None:
        """Store a value. A full memory evicts the entry that was stored longest ago."""
        if key not in self._normal:
            images = self._images(key)
            self._normal |= dict.fromkeys(images, min(images))
        self._values.pop(self._normal[key], None)
        self._values[self._normal[key]] = value
        if len(self._values) > limits.REMEMBERED:
            self.forget(*next(iter(self._values)))

    def forget(self, *key: State) -> None:
        if key in self._normal:
            del self._values[self._normal[key]]
            for image in self._images(key):
                del self._normal[image]

    def to_data(self) -> dict[str, str]:
        return {" ".join(f"{s:x}" for s in key): str(own) for key, own in self._values.items()}

    def _images(self, key: Key) -> set[Key]:
        return set(zip(*map(self._board.images, key), strict=True))
