"""Seeing a state as one role sees it, so that features written for the first role serve all."""

import numpy as np

from zenith.arrays import Bitboards, Integers
from zenith.engine.backend.assembler import assemble
from zenith.engine.backend.program import Program
from zenith.engine.ir.circuit import Circuit
from zenith.engine.ir.words import Word, WordBuilder
from zenith.engine.states.layout import Layout


class Perspective:
    """Maps states to views. Roles that can be swapped share a view, and others have their own."""

    def __init__(self, layout: Layout, images: list[int] | None) -> None:
        """`images` gives each fluent's counterpart when the roles change places, if they can."""
        self.swap = None if images is None else _permutation(layout, images)
        self.views = len(layout.theory.roles) if images is None else 1

    def seen_by(self, states: Bitboards, roles: Integers) -> tuple[Bitboards, Integers]:
        """The states to evaluate, and the view whose weights apply to each."""
        if self.swap is None:
            return states, roles
        if roles.any():
            swapped = self.swap.run(states)
            states = swapped if roles.all() else np.where(roles[:, None] == 0, states, swapped)
        return states, np.zeros_like(roles)


def _permutation(layout: Layout, images: list[int]) -> Program:
    """A program that moves each fluent's bit to its image's."""
    words, fluents = WordBuilder(Circuit(layout.board.width)), layout.theory.fluents
    slot_bits = 64 * layout.board.width
    parts: list[list[Word]] = [[] for _ in range(layout.packing.slots)]
    for fluent, image in zip(fluents, images, strict=True):
        source, lane = divmod(layout.bit[fluent], slot_bits)
        target, image_lane = divmod(layout.bit[fluents[image]], slot_bits)
        parts[target].append(Word(words.circuit.input(source), image_lane - lane, 1 << image_lane))
    return assemble(words.circuit, bitboards=[words.node(words.either(part)) for part in parts])
