"""Calls that stop a rule from being a function of the state: randomness, clocks, input, updates."""

from collections.abc import Collection, Iterable, Iterator
from enum import Enum

from zenith.logic.terms import Indicator, Struct, arguments, indicator, subterms
from zenith.theory.callgraph import Callee, CallSite
from zenith.theory.declarations import DECLARATIONS
from zenith.theory.module import Module

_START = ("start", 1)


class SideEffect(Enum):
    """What a call does, and what to write instead."""

    RANDOM = "draws a random number", "list the varied starts of play in start/1"
    CLOCK = "reads the clock", "count the moves in a fluent"
    INPUT = "reads input", "write the data as facts"
    FILE = "uses a file", "write the data as facts, in a file that the theory includes"
    UPDATE = "changes the database", "use `:- table` to remember answers, and adds/2 for the state"
    SHARED = "uses a store that all theories share", "write the data as facts"


UNREPEATABLE = (SideEffect.RANDOM, SideEffect.CLOCK, SideEffect.INPUT)


def _named(effect: SideEffect, indicators: str) -> dict[Indicator, SideEffect]:
    pairs = (each.split("/") for each in indicators.split())
    return {(name, int(arity)): effect for name, arities in pairs for arity in arities}


# Each digit after a slash is an arity.
_PREDICATES = {
    **_named(
        SideEffect.RANDOM,
        "random/13 random_between/3 random_member/2 random_select/3 random_permutation/2"
        " random_perm2/4 random_subseq/3 random_numlist/4 randseq/3 randset/3 maybe/012"
        " set_random/1 setrand/1 getrand/1 random_property/1",
    ),
    **_named(SideEffect.CLOCK, "get_time/1 date/1 statistics/2 call_time/2 call_with_time_limit/2"),
    **_named(
        SideEffect.INPUT,
        "read/12 read_term/23 read_clause/3 read_string/35 get/12 get0/12 get_char/12 get_code/12"
        " get_byte/12 peek_char/12 peek_code/12 peek_byte/12 get_single_char/1 getenv/2 shell/12"
        " read_line_to_string/2 read_line_to_codes/23 at_end_of_stream/01 process_create/3",
    ),
    **_named(
        SideEffect.FILE,
        "open/34 see/1 consult/1 ensure_loaded/1 load_files/12 use_module/12 [|]/2 exists_file/1"
        " directory_files/2 csv_read_file/23 csv_read_file_row/3 phrase_from_file/23"
        " read_file_to_terms/3 read_file_to_string/3 read_file_to_codes/3",
    ),
    **_named(
        SideEffect.UPDATE,
        "assert/12 asserta/12 assertz/12 retract/1 retractall/1 abolish/12 erase/1 recorda/23"
        " recordz/23 nb_setval/2 b_setval/2 nb_linkval/2 nb_delete/1 set_flag/2 gensym/2"
        " set_prolog_flag/2 create_prolog_flag/3 op/3",
    ),
    **_named(SideEffect.SHARED, "flag/3 get_flag/2 recorded/23"),
}
FUNCTIONS = {
    **_named(SideEffect.RANDOM, "random/1 random_float/0"),
    **_named(SideEffect.CLOCK, "cputime/0 realtime/0"),
}
"""The arithmetic functions that have no fixed value."""


def rule_faults(
    module: Module, kinds: Collection[SideEffect] = tuple(SideEffect)
) -> Iterator[tuple[int, str]]:
    """The line and the cause of each side effect in the rules. Only `start/1` may be random."""
    rules = [predicate for predicate in (*DECLARATIONS, ("to_move", 1)) if predicate != _START]
    in_starts = (each for each in side_effects(module, [_START]) if each[2] != SideEffect.RANDOM)
    for line, (name, arity), effect in dict.fromkeys([*side_effects(module, rules), *in_starts]):
        if effect in kinds:
            does, remedy = effect.value
            cause = f"{name}/{arity} {does}, but a rule must depend on the state alone"
            yield line, f"{cause}; {remedy}"


def file_warnings(module: Module) -> Iterator[tuple[int, str]]:
    """Each file that a directive opens for itself, which Zenith cannot keep with the theory."""
    for line, (name, arity), effect in side_effects(module, [None]):
        if effect == SideEffect.FILE:
            does, remedy = effect.value
            yield line, f"{name}/{arity} {does} that runs and exports will not carry; {remedy}"


def side_effects(
    module: Module, roots: Iterable[Indicator | None]
) -> Iterator[tuple[int, Indicator, SideEffect]]:
    """The line, the callee and the effect of each such call that the roots may reach."""
    sites = module.call_graph().reached(roots := list(roots))
    if any(site.calls_data for site in sites):
        sites = _with_goals_in_data(module, roots, sites)
    for site in sites:
        for callee in site.callees:
            if callee.is_built_in and callee.predicate in _PREDICATES:
                yield site.line, callee.predicate, _PREDICATES[callee.predicate]
        yield from ((site.line, f, FUNCTIONS[f]) for f in site.functions if f in FUNCTIONS)


def _with_goals_in_data(
    module: Module, roots: list[Indicator | None], sites: list[CallSite]
) -> list[CallSite]:
    """Where terms are called as goals, any compound term in a body counts as a call.

    A term that occurs in a head is exempt, since a move may well be called `get(Disc)`.
    """
    clauses = module.clauses()
    heads = (clause.head for each in clauses.values() for clause in each)
    exempt = {indicator(term) for head in heads for term in subterms(*arguments(head))}
    exempt |= {("[|]", 2), *clauses}
    found = []
    for caller in dict.fromkeys(site.caller for site in sites if site.caller):
        for clause in clauses[caller]:
            terms = {indicator(term) for term in subterms(clause.body) if isinstance(term, Struct)}
            callees = [Callee(each, is_built_in=True) for each in sorted(terms - exempt)]
            found.append(CallSite(caller, clause.line, callees, [], calls_data=False))
    return [*sites, *found]
