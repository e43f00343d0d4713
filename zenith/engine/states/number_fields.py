"""The counters that a line of a theory's notation gives as decimal numbers."""

from collections.abc import Sequence

from zenith.engine.states.layout import Layout
from zenith.errors import InputError
from zenith.theory.legend import read_legend


class NumberFields:
    """Encodes and decodes a line's numbers. A set of a state's bits is one integer here."""

    def __init__(self, layout: Layout) -> None:
        self._fields = read_legend(layout.theory).numbers
        self.bits = [
            {str(number): layout.bit[fluent] for number, fluent in field.fluents.items()}
            for field in self._fields
        ]
        """For each field, the bit that each number sets, by the number's text."""

    def __len__(self) -> int:
        return len(self._fields)

    def decode(self, texts: Sequence[str]) -> int:
        holding = 0
        for field, bits, text in zip(self._fields, self.bits, texts, strict=True):
            if text not in bits:
                span = f"{min(field.fluents)} to {max(field.fluents)}"
                raise InputError(
                    f"{text[:40]!r} is no value of {field.name}, which runs from {span}"
                )
            holding |= 1 << bits[text]
        return holding

    def encode(self, holding: int) -> tuple[list[str], int] | None:
        """The numbers for a set of bits, and the bits that they show. None if a field has none."""
        texts, shown = [], 0
        for bits in self.bits:
            if (text := next((t for t, bit in bits.items() if holding >> bit & 1), None)) is None:
                return None
            texts.append(text)
            shown |= 1 << bits[text]
        return texts, shown
