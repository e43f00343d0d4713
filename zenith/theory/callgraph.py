"""A theory's call graph as Prolog sees it, with the closures that meta-predicates call."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from zenith.logic.terms import Indicator

_GOALS = ("built_in", "own")


class Callee(NamedTuple):
    predicate: Indicator
    is_built_in: bool
    """Whether Prolog or a library defines it. If not, it is the theory's own, or is unknown."""


class CallSite(NamedTuple):
    """What one rule or directive calls."""

    caller: Indicator | None
    """The calling predicate, or None for a directive."""
    line: int
    callees: list[Callee]
    functions: list[Indicator]
    """The arithmetic functions that it evaluates."""
    calls_data: bool
    """Whether the site calls a goal that is data, as `holds(Goal) :- call(Goal)` does."""

    @classmethod
    def decoded(cls, caller: list[Any], line: int, found: list[Any]) -> "CallSite":
        """A call site, from an answer of `call_sites/2` in callgraph.pl."""
        return cls(
            (caller[0], caller[1]) if caller else None,
            line,
            [Callee((name, n), kind == "built_in") for kind, name, n in found if kind in _GOALS],
            [(name, arity) for kind, name, arity in found if kind == "function"],
            any(kind == "data" for kind, *_ in found),
        )


class CallGraph:
    def __init__(self, sites: Iterable[CallSite]) -> None:
        self.sites = list(sites)
        self._by_caller: dict[Indicator | None, list[CallSite]] = defaultdict(list)
        for site in self.sites:
            self._by_caller[site.caller].append(site)

    @property
    def callers_of_data(self) -> set[Indicator]:
        return {site.caller for site in self.sites if site.caller and site.calls_data}

    def reached(self, roots: Iterable[Indicator | None]) -> list[CallSite]:
        """The sites that may run when the roots are called. None stands for the directives."""
        queue = list(dict.fromkeys(roots))
        seen, sites = set(queue), []
        for predicate in queue:
            for site in self._by_caller.get(predicate, ()):
                sites.append(site)
                new = [callee.predicate for callee in site.callees if callee.predicate not in seen]
                seen.update(new)
                queue += new
        return sites
