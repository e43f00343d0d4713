"""Random well-moded Othello features, for the property tests."""

from hypothesis import strategies as st

from tests.support import game

_CONSTANTS = {
    "P": ["black", "white"],
    "S": ["a1", "b2", "d4", "e3", "h5", "c8"],
    "D": ["n", "se", "w"],
}
_TERMS = {
    "owns": "PS",
    "blank": "S",
    "square": "S",
    "opponent": "PP",
    "neighbor": "SDS",
    "line": "SDS",
    "span": "PSDS",
    "brackets": "PSDS",
    "legal_move": "PS",
    "flips": "PSS",
}
_MOST_VARIABLES = {"P": 1, "S": 3, "D": 1}


class _Writer:
    """Writes goals from left to right. A variable's first letter is its type."""

    def __init__(self, draw):
        self.draw = draw
        self.serial = 0

    def pick(self, options):
        return self.draw(st.sampled_from(options))

    def fresh(self, kind):
        self.serial += 1
        return f"{kind}{self.serial}"

    def argument(self, kind, bound):
        known = [name for name in bound if name[0] == kind]
        room = len(known) < _MOST_VARIABLES[kind]
        how = self.pick(["known"] * 3 * bool(known) + ["new"] * 2 * room + ["constant", "blank"])
        if how == "new":
            bound.append(self.fresh(kind))
            return bound[-1]
        return {
            "known": lambda: self.pick(known),
            "constant": lambda: self.pick(_CONSTANTS[kind]),
        }.get(how, lambda: "_")()

    def term(self, bound):
        name = self.pick(["owns", "owns", "blank", "neighbor", *_TERMS])
        return f"{name}({', '.join(self.argument(kind, bound) for kind in _TERMS[name])})"

    def test(self, bound):
        squares = [name for name in bound if name[0] == "S"]
        if not squares:
            return self.term(bound)
        other = self.pick(squares + _CONSTANTS["S"][:2])
        operator = self.pick(["==", "\\==", "=", "\\=", "@<"])
        return self.pick(
            [f"{self.pick(squares)} {operator} {other}", f"member({squares[0]}, [a1, d4, h8])"]
        )

    def count(self, bound):
        inner, total = list(bound), self.fresh("N")
        generator = self.term(inner)
        local = inner[len(bound) :]
        witness = f"[{', '.join(local)}], " if self.draw(st.booleans()) else ""
        if self.pick([False, False, True]):
            return self.extreme(generator, local)
        comparison = self.pick(["> 1", "=< 3", "=:= 0", "* 2 > 9", "mod 2 =:= 1"])
        return f"aggregate_all(count, {witness}{generator}, {total}), {total} {comparison}"

    def extreme(self, generator, local):
        """A `max` or `min`, whose result may be bound, and whose goal may have no proof."""
        square = next((name for name in local if name[0] == "S"), "d4")
        rank, total = self.fresh("N"), self.fresh("N")
        how = f"{self.pick(['max', 'min'])}({self.pick([rank, f'{rank} + 1'])})"
        aggregate = f"aggregate_all({how}, ({generator}, located({square}, _, {rank})),"
        return self.pick(
            [f"{aggregate} 4)", f"{aggregate} 8)", f"{aggregate} {total}), {total} > 3"]
        )

    def goal(self, bound, depth):
        kinds = ["term"] * 4 + ["test"] + ["not", "not", "or", "if", "count"] * (depth > 0)
        kind = self.pick(kinds)
        if kind in ("term", "test", "count"):
            return getattr(self, kind)(bound)
        if kind == "not":
            return f"\\+ ({self.conjunction(list(bound), depth - 1, 2)})"
        first, second = (self.conjunction(list(bound), depth - 1, 2) for _ in range(2))
        return (
            f"({first} ; {second})"
            if kind == "or"
            else f"({self.term(list(bound))} -> {first} ; {second})"
        )

    def conjunction(self, bound, depth, most):
        return ", ".join(self.goal(bound, depth) for _ in range(self.draw(st.integers(1, most))))


@st.composite
def othello_features(draw, depth=2):
    writer, bound = _Writer(draw), []
    formula = f"{writer.term(bound)}, {writer.conjunction(bound, depth, 3)}"
    listed = [name for name in bound if draw(st.booleans())]
    return game("othello").theory.feature(formula, listed)
