"""The features of the paper's Figure 9, written by hand on plain grids.

They are here to recognise discovered features by their values. They share no code with Zenith, and
import-linter keeps Zenith from importing them. A board is 64 of `X`, `O` and `-`, from a1 to h8.
"""

from collections.abc import Callable, Iterator, Sequence

STEPS = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy]
CORNERS = {0, 7, 56, 63}
AASS = "Apparently Always Stable Squares"
Step = tuple[int, int]


def ray(square: int, step: Step) -> Iterator[int]:
    x, y = square % 8 + step[0], square // 8 + step[1]
    while 0 <= x < 8 and 0 <= y < 8:
        yield 8 * y + x
        x, y = x + step[0], y + step[1]


def cells(board: str, symbol: str) -> set[int]:
    return {square for square, held in enumerate(board) if held == symbol}


def runs(board: str, inner: str, end: str) -> Iterator[tuple[int, list[int]]]:
    """Each empty square with each run of `inner` discs that leads from it to an `end`."""
    for square in cells(board, "-"):
        for step in STEPS:
            run: list[int] = []
            for next_square in ray(square, step):
                if board[next_square] != inner:
                    if run and board[next_square] == end:
                        yield square, run
                    break
                run.append(next_square)


def flips(board: str) -> set[tuple[int, int]]:
    """Each White move with each Black disc that it flips."""
    return {(move, disc) for move, run in runs(board, "X", "O") for disc in run}


def contacts(board: str) -> list[tuple[int, Step, int]]:
    """Each empty square with the direction and the square of each White neighbour."""
    pairs = (
        (square, step, next(ray(square, step), None))
        for square in cells(board, "-")
        for step in STEPS
    )
    return [
        (square, step, disc)
        for square, step, disc in pairs
        if disc is not None and board[disc] == "O"
    ]


FEATURES: dict[str, Callable[[str], int]] = {
    "Pieces": lambda board: board.count("X"),
    "Moves": lambda board: len({move for move, _ in runs(board, "O", "X")}),
    "Semi-stable Pieces": lambda board: len(cells(board, "X") - {disc for _, disc in flips(board)}),
    "Axes": lambda board: len(flips(board)),
    "Semi-unstable Pieces": lambda board: len({disc for _, disc in flips(board)}),
    "Rosenbloom Empty": lambda board: len({square for square, _, _ in contacts(board)}),
    "Rosenbloom Sum Empty": lambda board: len(contacts(board)),
    "Rosenbloom Frontier": lambda board: len({disc for _, _, disc in contacts(board)}),
    "Future Mobility": lambda board: len(list(runs(board, "O", "-"))),
    "Frontier Directions": lambda board: len({step for _, step, _ in contacts(board)}),
}
NAMES = [*FEATURES, AASS]


def swapped(board: str) -> str:
    return board.translate(str.maketrans("XO", "OX"))


def signatures(boards: Sequence[str]) -> dict[tuple[int, ...], str]:
    """The name that goes with each list of values on the boards. Either colour counts."""
    views = (boards, list(map(swapped, boards)))
    return {tuple(map(f, view)): name for name, f in FEATURES.items() for view in views}


def lone_discs() -> list[str]:
    """The 64 boards with one Black disc, then the 64 with one White disc."""
    return ["-" * square + disc + "-" * (63 - square) for disc in "XO" for square in range(64)]


def is_aass(on_lone_discs: Sequence[int], boards: Sequence[str], values: Sequence[int]) -> bool:
    """Whether the values count one colour's discs on some squares, the corners among them."""
    for disc, counts in (("X", on_lone_discs[:64]), ("O", on_lone_discs[64:])):
        squares = {square for square, count in enumerate(counts) if count}
        if squares >= CORNERS and len(squares) < 64:
            return list(values) == [len(cells(board, disc) & squares) for board in boards]
    return False
