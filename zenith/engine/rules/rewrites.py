"""For each reason why a goal does not compile, a way to say the same that would.

The manual's page on making rules fast has an example of each.
"""

import re

from zenith.engine.frontend.goals import UnboundListError, UnboundVariableError
from zenith.errors import CompileError, TooLargeError
from zenith.theory.module import RuleError

_LIST = (
    "ask the fluents for each value, or only count, add up, filter or search the list; for a"
    " search with a visited list, use `:- table`"
)
_BY_REASON = {
    "list that depends on the state": _LIST,
    "picks the first|order_by/2": (
        "say which answer is wanted, as aggregate_all(min(X), Goal, First) does, or use none of"
        " the condition's bindings"
    ),
    "cut in only some branches": (
        "use if-then-else with no cut, or move the branches into a predicate of their own"
    ),
    "is tabled, and has a cut": "replace the cut with \\+ in the later clauses",
    "tabled with modes": (
        "table the plain relation, with a bound on any number that grows, and take the extreme"
        " with aggregate_all/3"
    ),
    "recursive through a negation": (
        "split the predicate in two, so that the negated one does not call the other"
    ),
    r"not known until|called as a goal|=\.\./2": (
        "write a clause for each case, which calls the goal by name"
    ),
    "defines its own": "use the library's predicate, or rename the theory's",
    "recursion .* too deep|builds a term": (
        "recurse on cells or on bounded numbers under `:- table`, rather than build a list or"
        " carry an accumulator"
    ),
}
_BY_KIND: dict[type[Exception], str] = {
    UnboundListError: _LIST,
    UnboundVariableError: "bind each variable first, with a goal that lists its values",
    TooLargeError: (
        "split the rule into predicates that each relate fewer cells or counters, and put the most"
        " selective goal first"
    ),
    RuleError: "guard the goal with a test, so that no value that it might get raises an error",
}
_OTHERWISE = "call the goals that read the state directly, with `,`, `;`, \\+ or aggregate_all/3"


def rewrite_for(error: CompileError) -> str:
    by_reason = (text for reason, text in _BY_REASON.items() if re.search(reason, str(error)))
    causes = error, error.__context__
    by_kind = (text for kind, text in _BY_KIND.items() if any(isinstance(e, kind) for e in causes))
    return next(by_reason, None) or next(by_kind, _OTHERWISE)
