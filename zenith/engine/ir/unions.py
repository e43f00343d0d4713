"""Resynthesis of large unions, by factoring or by doubling, where that saves operations."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from zenith.engine.ir.circuit import Circuit, Node, Op, shifted
from zenith.engine.ir.rays import Sum, by_doubling, conjoined, moved
from zenith.engine.ir.words import Word, WordBuilder

_FEWEST_TERMS = 3
_MOST_TERMS = 512
_DEEPEST = 64


def cheaper_unions(circuit: Circuit, roots: Sequence[Node]) -> dict[Node, Node]:
    """The unions that are worth replacing, with their replacements."""
    return _Search(circuit, roots).replacements


class _Search:
    """Keeps reference counts, to tell the gates that die with a union from those shared."""

    def __init__(self, circuit: Circuit, roots: Sequence[Node]) -> None:
        self._circuit, self._words = circuit, WordBuilder(circuit)
        self._users: Counter[Node] = Counter()
        self.replacements: dict[Node, Node] = {}
        self._count(roots, +1)
        unions = [node for node in sorted(self._users) if circuit.gates[node].op == Op.OR]
        terms = (circuit.source(each) for union in unions for each in circuit.operands(union))
        inner = {node for node, _ in terms if self._users[node] == 1}
        for union in reversed(unions):
            if union not in inner and self._users[union]:
                self._improve(union)

    def _improve(self, union: Node) -> None:
        terms = list(self._terms(union))
        if len(terms) < _FEWEST_TERMS and not any(word.shift for word in terms):
            return
        proposals = [_factored(self._words, terms)]
        products = self._products(union, is_own=True, depth=0)
        if (doubled := by_doubling(self._words, products)) is not None:
            proposals.append(doubled)
        nodes = (self._words.node(word) for word in proposals)
        saving, best = max((self._saving(union, node), node) for node in nodes)
        if saving > 0:
            self._count([best], +1)
            self._count(self._circuit.operands(union), -1)
            self.replacements[union] = best

    def _saving(self, old: Node, new: Node) -> int:
        if self._is_within(old, new):
            return 0
        operands = self._circuit.operands(old)
        added, freed = self._count([new], +1), self._count(operands, -1)
        self._count(operands, +1)
        self._count([new], -1)
        return self._circuit.cost(old) + freed - added

    def _is_within(self, old: Node, new: Node) -> bool:
        """Whether building the new node only came upon the old one again."""
        seen, stack = set(), [new]
        while stack:
            if (node := stack.pop()) >= old and node not in seen:
                seen.add(node)
                stack += self._circuit.operands(node)
        return old in seen

    def _count(self, nodes: Iterable[Node], change: int) -> int:
        """Change the nodes' reference counts. Returns the cost of the gates born or freed."""
        cost, stack = 0, list(nodes)
        while stack:
            node = stack.pop()
            self._users[node] += change
            if self._users[node] != (change > 0):
                continue
            if node in self.replacements:
                stack.append(self.replacements[node])
            else:
                cost += self._circuit.cost(node)
                stack += self._circuit.operands(node)
        return cost

    def _is_open(self, node: Node) -> bool:
        """Whether a node is a union that can be taken apart, since nothing else needs it."""
        is_union = self._circuit.gates[node].op == Op.OR and node not in self.replacements
        return is_union and self._users[node] == 1

    def _terms(self, union: Node, shift: int = 0, lanes: int = -1) -> Iterator[Word]:
        circuit = self._circuit
        stack = [(operand, shift, lanes) for operand in circuit.operands(union)]
        while stack:
            term, shift, lanes = stack.pop()
            node, further = circuit.source(term)
            word = Word(node, shift + further, lanes & shifted(circuit.support[term], shift))
            if self._users[term] == 1 and self._is_open(node):
                stack += [(operand, *word[1:]) for operand in circuit.operands(node)]
            else:
                yield self._words.at(*word)

    def _products(self, node: Node, *, is_own: bool, depth: int) -> Sum:
        """A node as a sum of products. A union is multiplied out only if it `is_own`."""
        circuit = self._circuit
        op, a, b = circuit.gates[node]
        whole = {frozenset({(node, 0)}): circuit.support[node]}
        if depth > _DEEPEST or op not in (Op.AND, Op.OR) or (op == Op.OR and not is_own):
            return whole
        if op == Op.AND:
            left, right = (self._operand(each, is_own, depth) for each in (a, b))
            return conjoined(left, right) if len(left) * len(right) <= _MOST_TERMS else whole
        products: Sum = defaultdict(int)
        for source, shift, lanes in self._terms(node):
            inner = self._products(source, is_own=self._is_own(source), depth=depth + 1)
            for product, mask in moved(inner, shift, lanes).items():
                products[product] |= mask
            if len(products) > _MOST_TERMS:
                return whole
        return products

    def _operand(self, node: Node, is_own: bool, depth: int) -> Sum:
        source, shift = self._circuit.source(node)
        is_own = is_own and self._users[node] == 1 and self._is_own(source)
        inner = self._products(source, is_own=is_own, depth=depth + 1)
        return moved(inner, shift, self._circuit.support[node])

    def _is_own(self, node: Node) -> bool:
        return self._users[node] == 1 and node not in self.replacements


def _factored(words: WordBuilder, terms: Iterable[Word]) -> Word:
    """The union, with each mask and each shift applied once to all the terms that have it."""

    def merged(terms: Iterable[Word], key: Callable[[Word], Hashable]) -> list[Word]:
        groups = defaultdict(list)
        for term in terms:
            groups[key(term)].append(term)
        return list(map(words.either, groups.values()))

    return words.either(merged(merged(terms, lambda word: word[1:]), lambda word: word.shift))
