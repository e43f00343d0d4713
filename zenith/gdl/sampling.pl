/*  Random play of a game description by GDL's own semantics, in which every role acts at once.

    This text is loaded with the description's rules, whose names begin with 'gdl '.
*/
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, nth0/3]).

:- dynamic seen/1, last_inference/1, changing_table/1.
:- dynamic 'gdl true'/1, 'gdl does'/2, 'gdl init'/1.

%!  sample(+Games, +Plies, +Inferences, -Observation) is nondet.
%   Observation is fluent(Fluent), reward(Value) in a terminal state, or turn(Marks, Choices) in
%   another. Marks are the fluents whose one argument is a role, and each role has a choice/2.

sample(Games, Plies, Inferences, Observation) :-
    statistics(inferences, Now),
    Last is Now + Inferences,
    assertz(last_inference(Last)),
    ignore(play_games(Games, Plies)),
    seen(Observation).

% Play stops, by failing, as soon as two roles have a choice or the inferences have run out.
play_games(Games, Plies) :-
    findall(Fluent, 'gdl init'(Fluent), Initial),
    forall(between(1, Games, Game), play(Initial, Plies, Game)).

play(_, 0, _) :- !.
play(Fluents, Plies, Seed) :-
    sort(Fluents, State),
    enter(State),
    (   'gdl terminal'
    ->  forall('gdl goal'(_, Value), note(reward(Value)))
    ;   findall(Role-Actions, role_actions(Role, Actions), Options),
        observe_turn(State, Options),
        play_on(Options, Plies, Seed)
    ).

play_on(Options, _, _) :- \+ member(_-[_|_], Options), !.
play_on(Options, Plies, Seed) :-
    statistics(inferences, Now),
    last_inference(Last),
    Now < Last,
    next_random(Seed, Random),
    forall(( member(Role-Actions, Options), pick(Actions, Random, Action) ),
           assertz('gdl does'(Role, Action))),
    findall(Fluent, 'gdl next'(Fluent), Next),
    Left is Plies - 1,
    play(Next, Left, Random).

enter(State) :-
    retractall('gdl true'(_)),
    retractall('gdl does'(_, _)),
    forall(changing_table(Goal), abolish_table_subgoals(Goal)),
    forall(member(Fluent, State), ( assertz('gdl true'(Fluent)), note(fluent(Fluent)) )).

role_actions(Role, Actions) :-
    'gdl role'(Role),
    findall(Action, 'gdl legal'(Role, Action), Found),
    sort(Found, Actions).

observe_turn(State, Options) :-
    findall(Mark, ( member(Mark, State), Mark =.. [_, Role], 'gdl role'(Role) ), Marks),
    maplist(choice, Options, Choices),
    note(turn(Marks, Choices)),
    \+ ( member(One-[_, _|_], Options), member(Other-[_, _|_], Options), One \== Other ).

% Two actions are enough to show that a role has a choice.
choice(Role-[First, Second|_], choice(Role, [First, Second])) :- !.
choice(Role-Actions, choice(Role, Actions)).

note(Observation) :- ( seen(Observation) -> true ; assertz(seen(Observation)) ).

% A Lehmer generator, since Prolog's own differs from one build to another.
next_random(Seed, Random) :- Random is Seed * 48271 mod 2147483647.

pick(Actions, Random, Action) :-
    length(Actions, Count),
    Count > 0,
    Index is Random mod Count,
    nth0(Index, Actions, Action).
