"""The optimiser: it rebuilds unions more cheaply, and then removes redundant masks.

The rewrites see only gates, so they serve any theory and any formula alike.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from zenith.engine.ir.circuit import Circuit, Gate, Node, Op, shifted
from zenith.engine.ir.unions import cheaper_unions


def optimised(circuit: Circuit, roots: Sequence[Node]) -> tuple[Circuit, list[Node]]:
    """A new circuit, and the roots' counterparts in it."""
    # The first copy is scratch paper: the search for cheaper unions adds gates to it.
    circuit, roots = rebuilt(circuit, roots, {})
    for find_replacements in (cheaper_unions, redundant_masks):
        circuit, roots = rebuilt(circuit, roots, find_replacements(circuit, roots))
    return circuit, roots


def rebuilt(
    old: Circuit, roots: Sequence[Node], replacements: Mapping[Node, Node]
) -> tuple[Circuit, list[Node]]:
    """A copy of the roots' cone, with some nodes replaced by others."""
    new, stack = Circuit(old.width), list(roots)
    copies: dict[Node, Node] = {}
    while stack:
        node = stack[-1]
        needed = (replacements[node],) if node in replacements else old.operands(node)
        if node in copies:
            stack.pop()
        elif waiting := [each for each in needed if each not in copies]:
            stack += waiting
        elif node in replacements:
            copies[node] = copies[replacements[node]]
        else:
            copies[node] = _copy(old, new, old.gates[node], copies)
    return new, [copies[root] for root in roots]


def _copy(old: Circuit, new: Circuit, gate: Gate, copies: dict[Node, Node]) -> Node:
    op, a, b = gate
    if op == Op.VARIABLE:
        variables = old.loops[a].variables
        _, opened = new.open_loop([old.support[each] for each in variables], old.loops[a].label)
        copies.update(zip(variables, opened, strict=True))
        return opened[b]
    if op == Op.FIXPOINT:
        variables, bodies, _ = old.loops[a]
        return new.close_loop(new.gates[copies[variables[0]]].a, [copies[x] for x in bodies])[b]
    operands = [copies[operand] for operand in gate.operands]
    return new.apply(op, *operands, *(a, b)[len(operands) :])


def redundant_masks(circuit: Circuit, roots: Sequence[Node]) -> dict[Node, Node]:
    """Demanded-bits analysis: each mask that changes no output, with its operand."""
    matter = defaultdict(int, dict.fromkeys(roots, circuit.full))
    redundant = {}
    for node in sorted(circuit.cone(roots), reverse=True):
        op, a, kept = circuit.gates[node]
        if op == Op.MASK and not matter[node] & circuit.support[a] & ~kept:
            redundant[node] = a
            matter[a] |= matter[node]
        else:
            for operand, bits in _passed_down(circuit, node, matter[node]):
                matter[operand] |= bits
    return redundant


def _passed_down(circuit: Circuit, node: Node, bits: int) -> Iterator[tuple[Node, int]]:
    """The bits of each operand that decide some bits of a node."""
    op, a, b = circuit.gates[node]
    if op == Op.MASK:
        yield a, bits & b
    elif op == Op.SHIFT:
        yield a, shifted(bits, -b) & circuit.full
    elif op == Op.OR:
        yield from ((a, bits), (b, bits))
    elif op in (Op.AND, Op.AND_NOT):
        # Only one operand may count on the other's zeros, or both could lose their masks.
        if op == Op.AND and circuit.support[b].bit_count() < circuit.support[a].bit_count():
            a, b = b, a
        yield from ((a, bits), (b, bits & circuit.support[a]))
    else:
        yield from ((operand, circuit.full) for operand in circuit.operands(node))
