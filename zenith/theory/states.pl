/*  The reference semantics: a feature's value, and a state's moves, effects and outcomes.

    A state is a list of the numbers of its fluents, which are asserted while it is examined.
*/
:- module(zenith_states,
          [ declare_fluents/2, enter/2, in_states/4, proofs/3, play/5, moves/3, holds/3, points/3,
            effects/3, starts/2
          ]).

:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(loading).

:- dynamic numbered/3, hashed/4, family/2, has_tables/1, entered/2.

declare_fluents(Module, Fluents) :-
    retractall(entered(Module, _)),
    forall(nth0(Number, Fluents, Fluent), declare_fluent(Module, Number, Fluent)),
    (   theory_predicate(Module, Head), predicate_property(Module:Head, tabled)
    ->  assertz(has_tables(Module))
    ;   true
    ).

declare_fluent(Module, Number, Fluent) :-
    assertz(numbered(Number, Fluent, Module)),
    term_hash(Module:Fluent, Hash),
    assertz(hashed(Hash, Module, Fluent, Number)),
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
    assert_state(Module, State),
    ( has_tables(Module) -> abolish_module_tables(Module) ; true ),
    ( memberchk(State, [none, []]) -> assertz(entered(Module, State)) ; true ).

assert_state(Module, State) :-
    forall(family(Module, Family), retractall(Module:Family)),
    forall(state_clause(Module, State, Clause), assertz(Module:Clause)).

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

%!  starts(+Module, -States) is det.
%   The starts may be drawn at random, but must be the same in every process.
starts(Module, States) :-
    enter(Module, []),
    set_random(seed(0)),
    proofs(State, ( Module:start(Fluents), zenith_states:start_state(Module, Fluents, State) ), States).

start_state(Module, Fluents, State) :-
    (   is_list(Fluents)
    ->  maplist(start_number(Module), Fluents, Numbers),
        sort(Numbers, State)
    ;   fault('start/1 takes a list of fluents, but ~p is not a list', Fluents)
    ).

start_number(Module, Fluent, Number) :- ground(Fluent), fluent_number(Module, Fluent, Number), !.
start_number(_, Fluent, _) :-
    (   ground(Fluent)
    ->  fault('~p is not among the fluents of fluent/1', Fluent)
    ;   fault('start/1 leaves a variable in ~p', Fluent)
    ).

fault(Format, Term) :-
    numbervars(Term, 0, _, [singletons(true)]),
    format(atom(Message), Format, [Term]),
    throw(zenith(error, Message)).

%!  play(+Module, +Changing, :Question, +Cases, -Answers) is det.
%   Answer a question of play for each case, which is [State|Inputs]. Changing lists the tabled
%   goals that read the state, or is `all`: other tables are kept until they grow large. The answers
%   stop short once they have taken a while, so that Python can show progress and notice Ctrl-C.
play(Module, Changing, Question, Cases, Answers) :-
    retractall(entered(Module, _)),
    statistics(table_space_used, Bytes),
    ( Bytes > 1 << 28 -> abolish_module_tables(Module) ; true ),
    statistics(inferences, Start),
    Stop is Start + 2_000_000,
    findall(Answer,
            ( member([State|Inputs], Cases),
              ( statistics(inferences, Now), Now > Stop -> !, fail ; true ),
              assert_state(Module, State),
              abolish_tables(Module, Changing),
              once(call(Question, Module, Inputs, Answer))
            ),
            Answers).

abolish_tables(Module, all) :- !, abolish_module_tables(Module).
abolish_tables(Module, Goals) :- forall(member(Goal, Goals), abolish_table_subgoals(Module:Goal)).

%!  moves(+Module, +Unless, -Moves) is det.
%   The sorted pairs Move-Role that are legal, or none if the goal Unless holds.
moves(Module, Unless, Moves) :-
    proofs(Move-Role, Module:(\+ Unless, to_move(Role), legal(Role, Move)), Found),
    sort(Found, Moves),
    (   member(Open-_, Moves), \+ ground(Open)
    ->  fault('legal/2 leaves a variable in the move ~p', Open)
    ;   true
    ).

holds(Module, Goal, Truth) :- bounded(( \+ Module:Goal -> Truth = 0 ; Truth = 1 )).

%!  points(+Module, +Role, -Points) is det.
%   The sum of a role's distinct outcomes. Searches also ask before the end, when the theory need
%   not have a sound answer.
points(Module, Role, Points) :-
    catch(summed_outcomes(Module, Role, Points),
          Error,
          ( is_unsound(Error), holds(Module, final, 0) -> Points = 0 ; throw(Error) )).

is_unsound(error(_, _)).
is_unsound(zenith(error, _)).

summed_outcomes(Module, Role, Points) :-
    proofs(Each, Module:outcome(Role, Each), Found),
    sort(Found, Distinct),
    (   member(Odd, Distinct), \+ ( integer(Odd), abs(Odd) < 1 << 56 )
    ->  fault('an outcome must be an integer of at most 56 bits, not ~p', Odd)
    ;   sum_list(Distinct, Points)
    ).

%!  effects(+Module, +Move, -Effects) is det.
%   Effects is [Deleted, Added], the numbers of the fluents that a move makes false and then true.
effects(Module, Move, [Deleted, Added]) :-
    proofs(Fluent, Module:deletes(Move, Fluent), Patterns),
    findall(Number, ( member(Each, Patterns), deleted(Module, Each, Number) ), Deleted),
    proofs(Fluent, Module:adds(Move, Fluent), Fluents),
    maplist(added(Module, Move), Fluents, Added).

% A fluent with a variable stands for every fluent of the state that it matches.
deleted(Module, Fluent, Number) :-
    ( ground(Fluent) -> true ; family(Module, Fluent), Module:Fluent ),
    fluent_number(Module, Fluent, Number).

added(Module, _, Fluent, Number) :- ground(Fluent), fluent_number(Module, Fluent, Number), !.
added(_, Move, Fluent, _) :-
    format(atom(Message), '~q adds ~q, which fluent/1 does not declare', [Move, Fluent]),
    throw(zenith(error, Message)).

fluent_number(Module, Fluent, Number) :-
    term_hash(Module:Fluent, Hash),
    hashed(Hash, Module, Fluent, Number).
