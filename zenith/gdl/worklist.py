"""The worklist algorithm, which applies rules until none has anything new to read."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence


def saturate(
    reads: Sequence[Iterable[Hashable]], apply: Callable[[int], Iterable[Hashable]]
) -> None:
    """`reads` has what each rule reads. `apply` takes a rule's number, and names what it grew.

    Rules take turns, but one that feeds itself goes again at once, so that a counter fills alone.
    """
    readers = defaultdict(list)
    for rule, subjects in enumerate(reads):
        for subject in set(subjects):
            readers[subject].append(rule)
    waiting = dict.fromkeys(range(len(reads)))
    while waiting:
        rule = next(iter(waiting))
        woken = sorted({reader for subject in apply(rule) for reader in readers[subject]})
        if rule not in woken:
            del waiting[rule]
        waiting |= dict.fromkeys(woken)
