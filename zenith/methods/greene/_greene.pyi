"""Discs and sets of squares are bitboards, from a1 to h8. `own` are the Learner's discs."""

from zenith.arrays import Integers

class Policy:
    """A way to play by the heuristics. Learning changes the first two arrays in place."""

    def __new__(
        cls,
        win_measures: Integers,
        uses: Integers,
        thresholds: Integers,
        lookahead: int,
        corner_front_end: bool,
        /,
    ) -> Policy: ...
    def choose(self, own: int, other: int, allowed: int, seed: int, /) -> int:
        """The square that the policy chooses among those allowed."""

    def practise(self, seed: int, number: int, self_taught: bool, /) -> tuple[int, bytes]:
        """Play and learn from one game. Give the Learner's final lead and the squares played.

        Against weighted squares it is Black in the even games. Against itself the lead is Black's.
        """

    def study(self, squares: bytes, /) -> bool:
        """Reward the moves of a game without its passes, if it is whole. Say whether it is."""

def ratings(own: int, other: int, /) -> tuple[int, ...]: ...
def rated_moves(own: int, other: int, /) -> list[tuple[int, tuple[int, ...]]]: ...
def line(own: int, other: int, /) -> tuple[int, int]: ...
