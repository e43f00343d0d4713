/*  The reference semantics: a feature's value, and a state's successors.

    A state is a list of the numbers of its fluents, which are asserted while it is examined.
*/
:- module(zenith_states, [declare_fluents/2, in_states/4, proofs/3, successor/4]).

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module(loading).

:- dynamic numbered/3, family/2, has_tables/1.

declare_fluents(Module, Fluents) :-
    forall(nth0(Number, Fluents, Fluent), declare_fluent(Module, Number, Fluent)),
    (   theory_predicate(Module, Head), predicate_property(Module:Head, tabled)
    ->  assertz(has_tables(Module))
    ;   true
    ).

declare_fluent(Module, Number, Fluent) :-
    assertz(numbered(Number, Fluent, Module)),
    functor(Fluent, Name, Arity),
    functor(Family, Name, Arity),
    (   family(Module, Family)
    ->  true
    ;   dynamic(Module:Name/Arity),
        assertz(family(Module, Family))
    ).

enter(Module, State) :-
    forall(family(Module, Family), retractall(Module:Family)),
    forall(( member(Number, State), numbered(Number, Fluent, Module) ), assertz(Module:Fluent)),
    ( has_tables(Module) -> abolish_module_tables(Module) ; true ).

%!  in_states(+Module, +States, :Question, -Answers) is det.

in_states(Module, States, Question, Answers) :-
    findall(Answer,
            ( member(State, States), enter(Module, State), once(call(Question, Answer)) ),
            Answers).

%!  proofs(+Template, :Goal, -Found) is det.
%   findall/3 within the limits.

proofs(Template, Goal, Found) :-
    current_prolog_flag(zenith_solutions, Limit),
    bounded(findall(Template, limit(Limit, Goal), Found)),
    (   length(Found, Limit)
    ->  format(atom(Message), 'a goal has more answers than the limit of ~D', [Limit]),
        throw(zenith(limit, Message))
    ;   true
    ).

%!  value(+Variables, :Formula, -Result) is det.
%   A feature's value is the number of distinct bindings of its variables.

value(Variables, Formula, [Value, Inferences]) :-
    statistics(inferences, Before),
    bounded(bindings(Variables, Formula, Bindings)),
    statistics(inferences, After),
    Inferences is After - Before,
    length(Bindings, Value).

bindings([], Formula, Bindings) :- !,
    ( \+ Formula -> Bindings = [] ; Bindings = [[]] ).
bindings(Variables, Formula, Bindings) :-
    findall(Variables, Formula, Found),
    sort(Found, Bindings).

%!  successor(+Module, +State, -Move, -Next) is nondet.

successor(Module, State, Move, Next) :-
    enter(Module, State),
    proofs(One, Module:(\+ final, to_move(Role), legal(Role, One)), Found),
    sort(Found, Moves),
    sort(State, Before),
    member(Move, Moves),
    effects(Module, deletes(Move), Deleted),
    effects(Module, adds(Move), Added),
    ord_subtract(Before, Deleted, Kept),
    ord_union(Kept, Added, Next).

effects(Module, deletes(Move), Numbers) :-
    proofs(N, ( Module:deletes(Move, Fluent), zenith_states:numbered(N, Fluent, Module) ), Found),
    sort(Found, Numbers).
effects(Module, adds(Move), Numbers) :-
    proofs(Fluent, Module:adds(Move, Fluent), Fluents),
    maplist(fluent_number(Module), Fluents, Found),
    sort(Found, Numbers).

fluent_number(Module, Fluent, Number) :-
    (   ground(Fluent), numbered(Number, Fluent, Module)
    ->  true
    ;   format(atom(Message), 'a move adds ~q, which fluent/1 does not declare', [Fluent]),
        throw(zenith(error, Message))
    ).
