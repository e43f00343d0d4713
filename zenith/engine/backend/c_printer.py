"""A program as C statements, on one state or on a vector of states.

The statements work on values of type `zenith_word`, read the state as `in[0]`, `in[1]` and so on,
and call the macros that `SCALAR_MACROS` defines. Only numbers are printed, never a theory's text.
"""

from collections.abc import Sequence
from typing import NamedTuple

from zenith.engine.backend.listing import Instruction, Listing
from zenith.engine.ir.circuit import Op

SCALAR_MACROS = """\
typedef uint64_t zenith_word;
#define ZENITH_WORD(bits) UINT64_C(bits)
#define ZENITH_ANY(a) (0 - (zenith_word)((a) != 0))
#define ZENITH_LESS(a, b) (0 - (zenith_word)((int64_t)(a) < (int64_t)(b)))
#define ZENITH_EQUAL(a, b) (0 - (zenith_word)((a) == (b)))
#define ZENITH_SOME(a) ((a) != 0)
#if defined(__GNUC__)
#define ZENITH_COUNT(a) ((zenith_word)__builtin_popcountll(a))
#else
#define ZENITH_COUNT(a) zenith_popcount(a)
static zenith_word zenith_popcount(zenith_word a)
{
    a -= a >> 1 & UINT64_C(0x5555555555555555);
    a = (a & UINT64_C(0x3333333333333333)) + (a >> 2 & UINT64_C(0x3333333333333333));
    return ((a + (a >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) * UINT64_C(0x0101010101010101) >> 56;
}
#endif
"""

_NOTHING = "ZENITH_WORD(0x0)"
_ON_PLANES = {Op.AND: "{} & {}", Op.OR: "{} | {}", Op.AND_NOT: "{} & ~{}"}
_ON_INTEGERS = {
    Op.ADD: "{} + {}",
    Op.SUBTRACT: "{} - {}",
    Op.MULTIPLY: "{} * {}",
    Op.LESS: "ZENITH_LESS({}, {})",
    Op.EQUAL: "ZENITH_EQUAL({}, {})",
}


class Section(NamedTuple):
    """The statements that one output needs beyond those of the outputs before it."""

    statements: list[str]
    results: list[str]
    """An expression for each word of the output."""


class _Statement(NamedTuple):
    text: str
    reads: Sequence[str] = ()
    defines: str | None = None
    """The variable that the statement declares, if it has no other effect."""


def sections(listing: Listing) -> list[Section]:
    """A section for each output, in order and in one scope, with dead code eliminated."""
    parts = _Printer(listing).parts
    live: set[str] = set()
    found = []
    for statements, results in reversed(parts):
        live.update(results)
        kept = []
        for statement in reversed(statements):
            if statement.defines is None or statement.defines in live:
                live.update(statement.reads)
                kept.append(statement.text)
        found.append(Section(kept[::-1], results))
    return found[::-1]


class _Printer:
    """Executes the instructions symbolically: each word of a register is a C expression."""

    def __init__(self, listing: Listing) -> None:
        self._constants, self._width = listing.constants, listing.width
        self._held: dict[int, list[str]] = {}
        self._statements: list[_Statement] = []
        self._names = self._depth = 0
        self._growing: list[str] = []
        self.parts: list[tuple[list[_Statement], list[str]]] = []
        self._code = listing.instructions()
        ends = {each.b: end for end, each in enumerate(self._code) if each.op == Op.REPEAT}
        for position, instruction in enumerate(self._code):
            if position in ends:
                self._open(ends[position])
            self._follow(instruction)

    def _follow(self, instruction: Instruction) -> None:
        op, to = instruction[:2]
        if op in (Op.STORE, Op.STORE_NUMBER):
            results = self._operand(instruction)[: None if op == Op.STORE else 1]
            self.parts.append((self._statements, results))
            self._statements = []
        elif op == Op.GROW:
            for variable, body in zip(self._held[to], self._operand(instruction), strict=True):
                self._say(f"{self._growing[-1]} |= {body} & ~{variable};", body)
                self._say(f"{variable} |= {body};")
        elif op == Op.REPEAT:
            self._depth -= 1
            self._say(f"}} while (ZENITH_SOME({self._growing.pop()}));")
        else:
            self._held[to] = self._value(instruction)

    def _open(self, end: int) -> None:
        """Begin the loop that ends at an instruction."""
        while self._code[end := end - 1].op == Op.GROW:
            self._held[self._code[end].to] = [self._variable() for _ in range(self._width)]
        self._growing.append(self._variable())
        self._say("do {")
        self._depth += 1
        self._say(f"{self._growing[-1]} = {_NOTHING};")

    def _value(self, instruction: Instruction) -> list[str]:
        op, width = Op(instruction.op), self._width
        if op == Op.INPUT:
            return [f"in[{instruction.b * width + w}]" for w in range(width)]
        if op == Op.CONSTANT:
            return self._constant(instruction.mask)
        words = self._operand(instruction)
        if op == Op.MOVE:
            return words
        if op == Op.ANY:
            return [self._let(f"ZENITH_ANY({' | '.join(['{}'] * width)})", *words)] * width
        if op == Op.COUNT:
            return [self._let(" + ".join(["ZENITH_COUNT({})"] * width), *words)] * width
        firsts = self._held[instruction.a]
        if op in _ON_INTEGERS:
            return [self._let(_ON_INTEGERS[op], firsts[0], words[0])] * width
        return [self._logic(_ON_PLANES[op], *pair) for pair in zip(firsts, words, strict=True)]

    def _operand(self, instruction: Instruction) -> list[str]:
        held = self._held[instruction.b]
        words = [self._shifted(held, 64 * w - instruction.shift) for w in range(self._width)]
        if not instruction.mask:
            return words
        masks = zip(words, self._constant(instruction.mask), strict=True)
        return [self._logic(_ON_PLANES[Op.AND], *pair) for pair in masks]

    def _constant(self, number: int) -> list[str]:
        return [f"ZENITH_WORD({bits:#x})" for bits in self._constants[number].tolist()]

    def _logic(self, form: str, a: str, b: str) -> str:
        """A bitwise operation, folded if an operand is empty, as most are on a wide board."""
        if _NOTHING not in (a, b):
            return self._let(form, a, b)
        if form == _ON_PLANES[Op.AND]:
            return _NOTHING
        return b if form == _ON_PLANES[Op.OR] and a == _NOTHING else a

    def _shifted(self, words: list[str], first: int) -> str:
        """The 64 bits that begin at a position, which may lie outside the words."""
        low, bits = divmod(first, 64)
        own, above = (words[w] if 0 <= w < len(words) else _NOTHING for w in (low, low + 1))
        if not bits:
            return own
        forms = ((own, f"{{}} >> {bits}"), (above, f"{{}} << {64 - bits}"))
        terms = [(word, form) for word, form in forms if word != _NOTHING]
        if not terms:
            return _NOTHING
        return self._let(" | ".join(form for _, form in terms), *(word for word, _ in terms))

    def _let(self, form: str, *operands: str) -> str:
        name = self._name()
        text = f"{'    ' * self._depth}const zenith_word {name} = {form.format(*operands)};"
        self._statements.append(_Statement(text, operands, name))
        return name

    def _variable(self) -> str:
        name = self._name()
        self._say(f"zenith_word {name} = {_NOTHING};")
        return name

    def _say(self, text: str, *reads: str) -> None:
        self._statements.append(_Statement("    " * self._depth + text, reads))

    def _name(self) -> str:
        self._names += 1
        return f"t{self._names}"
