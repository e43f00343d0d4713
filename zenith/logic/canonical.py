"""A canonical form, blind to variable names and to the order of conjuncts and disjuncts."""

from collections.abc import Mapping
from functools import lru_cache

from zenith.logic.feature import Feature
from zenith.logic.formulas import AND, conjuncts, disjuncts, is_disjunction
from zenith.logic.terms import Struct, Term, Var, indicator, is_ground_list, variables

_SYMMETRIC = frozenset((name, 2) for name in ("=", "==", "\\=", "\\==", "=:=", "=\\="))


def canonical_form(feature: Feature) -> str:
    """Text that two features share only if they are the same feature.

    Variables are numbered by colour refinement, as in graph canonisation: by where they occur,
    then by the colours of their neighbours, until all differ.
    """
    goals = feature.goals
    homes: dict[Var, list[Term]] = {variable: [] for variable in variables(feature.formula)}
    for goal in goals:
        for variable in variables(goal):
            homes[variable].append(goal)
    colours = _refined({v: int(v in feature.variables) for v in homes}, homes)
    while len(set(colours.values())) < len(colours):
        values = list(colours.values())
        tied = min((v for v in colours if values.count(colours[v]) > 1), key=colours.__getitem__)
        colours = _refined(colours | {tied: len(colours)}, homes)
    listed = sorted(colours[variable] for variable in feature.variables)
    return f"{listed}{_shape(feature.formula, colours)}"


def _refined(colours: dict[Var, int], homes: Mapping[Var, list[Term]]) -> dict[Var, int]:
    while True:
        views = {
            variable: (
                colours[variable],
                *sorted(_shape(g, colours | {variable: -1}) for g in home),
            )
            for variable, home in homes.items()
        }
        ranks = {view: rank for rank, view in enumerate(sorted(set(views.values())))}
        settled = len(ranks) in (len(set(colours.values())), len(colours))
        colours = {variable: ranks[view] for variable, view in views.items()}
        if settled:
            return colours


def _shape(term: Term, colours: Mapping[Var, int]) -> str:
    if isinstance(term, Var):
        return f"_{colours[term]}"
    if not isinstance(term, Struct):
        return repr(term)
    return _list_shape(term) if is_ground_list(term) else _compound_shape(term, colours)


@lru_cache(512)
def _list_shape(items: Struct) -> str:
    return _compound_shape(items, {})


def _compound_shape(term: Struct, colours: Mapping[Var, int]) -> str:
    if indicator(term) == AND:
        parts = sorted(_shape(part, colours) for part in conjuncts(term))
    elif is_disjunction(term):
        parts = sorted(_shape(part, colours) for part in disjuncts(term))
    else:
        parts = [_shape(arg, colours) for arg in term.args]
        if indicator(term) in _SYMMETRIC:
            parts.sort()
    return f"{term.name!r}({','.join(parts)})"
