/*  The reference semantics: a feature's value, and a state's successors.

    A state is a list of the numbers of its fluents, which are asserted while it is examined.
*/
:- module(zenith_states, [declare_fluents/2, enter/2, in_states/4, proofs/3, successor/5]).

:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(loading).

:- dynamic numbered/3, family/2, has_tables/1, entered/2.

declare_fluents(Module, Fluents) :-
    retractall(entered(Module, _)),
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

%!  enter(+Module, +State) is det.
%   State may be `none`, and then to call a fluent is an error. That exposes a goal which was taken
%   to be static, but reads the state through a term that it builds and calls.

enter(Module, State) :- entered(Module, State), !.
enter(Module, State) :-
    retractall(entered(Module, _)),
    forall(family(Module, Family), retractall(Module:Family)),
    forall(state_clause(Module, State, Clause), assertz(Module:Clause)),
    ( has_tables(Module) -> abolish_module_tables(Module) ; true ),
    ( memberchk(State, [none, []]) -> assertz(entered(Module, State)) ; true ).

state_clause(Module, none, (Family :- throw(zenith(error, Message)))) :-
    !,
    family(Module, Family),
    functor(Family, Name, Arity),
    format(atom(Message), 'a term that is called as a goal reads the fluent ~q', [Name/Arity]).
state_clause(Module, State, Fluent) :- member(Number, State), numbered(Number, Fluent, Module).

%!  in_states(+Module, +States, :Question, -Answers) is det.

in_states(Module, States, Question, Answers) :-
    findall(Answer,
            ( member(State, States), enter(Module, State), once(call(Question, Answer)) ),
            Answers).

%!  proofs(+Template, :Goal, -Found) is det.
%   findall/3 within the limits.

proofs(Template, Goal, Found) :-
    current_prolog_flag(zenith_solutions, Limit),
    current_prolog_flag(zenith_cells, Cells),
    Room = room(Cells),
    bounded(findall(Template, ( limit(Limit, Goal), take_room(Room, Template) ), Found)),
    (   length(Found, Limit)
    ->  format(atom(Message), 'a goal has more answers than the limit of ~D', [Limit]),
        throw(zenith(limit, Message))
    ;   true
    ).

take_room(Room, Answer) :-
    term_size(Answer, Size),
    arg(1, Room, Before),
    Left is Before - Size,
    (   Left >= 0
    ->  nb_setarg(1, Room, Left)
    ;   current_prolog_flag(zenith_cells, Cells),
        Megabytes is Cells * 8 // 2 ** 20,
        format(atom(Message), 'the answers to a goal pass the limit of ~D MB', [Megabytes]),
        throw(zenith(limit, Message))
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

%!  successor(+Module, +State, +Only, -Move, -Next) is nondet.
%   Only is `all`, or a list of the moves whose effects are wanted. Next is `skipped` for the others.

successor(Module, State, Only, Move, Next) :-
    enter(Module, State),
    proofs(One, Module:(\+ final, to_move(Role), legal(Role, One)), Found),
    sort(Found, Moves),
    sort(State, Before),
    member(Move, Moves),
    (   ( Only == all ; memberchk(Move, Only) )
    ->  after(Module, Before, Move, Next)
    ;   Next = skipped
    ).

after(Module, Before, Move, Next) :-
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
