% Kalah, with six pits a side and four seeds in each. A move sows one pit's seeds anticlockwise,
% one to a place, passing over the opponent's store. A last seed in the mover's store earns another
% move. A last seed in an empty pit of the mover's is captured, with those opposite, if there are
% any. Play ends when one side's pits are empty, and the other side keeps what is left in its own.

%% Roles

role(south).
role(north).

opponent(south, north).
opponent(north, south).

%% The board

board([[n6, n5, n4, n3, n2, n1],
       [s1, s2, s3, s4, s5, s6]]).

% Each player's pits are numbered in the order of sowing, so pit 6 is next to the store.
numbered(south, Pit, Number) :- board([_, Row]), nth1(Number, Row, Pit).
numbered(north, Pit, Number) :- board([Row, _]), reverse(Row, Pits), nth1(Number, Pits, Pit).

% The 13 places that a player sows, in order.
lap(Player, Places) :-
    opponent(Player, Opponent),
    findall(Pit, numbered(Player, Pit, _), Own),
    findall(Pit, numbered(Opponent, Pit, _), Others),
    append(Own, [store|Others], Places).

% Sowing from Pit first reaches Place with seed number Steps. That is 13 for Pit itself.
reaches(Pit, Place, Steps) :-
    numbered(Player, Pit, From),
    lap(Player, Places),
    nth1(To, Places, Place),
    Steps is (To - From - 1) mod 13 + 1.

% These are worked out once, as the file loads.
:- dynamic pit/2, opposite/2, distance/3, store_distance/2.
:- forall(numbered(Player, Pit, _), assertz(pit(Player, Pit))).
:- forall(( numbered(Player, Pit, Number),
            opponent(Player, Opponent),
            Mirrored is 7 - Number,
            numbered(Opponent, Other, Mirrored)
          ),
          assertz(opposite(Pit, Other))).
:- forall(( reaches(From, To, Steps), To \== store ), assertz(distance(From, To, Steps))).
:- forall(reaches(From, store, Steps), assertz(store_distance(From, Steps))).

%% States

:- dynamic seeds/2, store/2, to_move/1.

fluent(seeds(Pit, N)) :- pit(_, Pit), between(0, 48, N).
fluent(store(Player, N)) :- role(Player), between(0, 48, N).
fluent(to_move(Player)) :- role(Player).

initially(seeds(Pit, 4)) :- pit(_, Pit).
initially(store(Player, 0)) :- role(Player).
initially(to_move(south)).

playable(Player, Pit) :-
    pit(Player, Pit),
    seeds(Pit, N),
    N > 0.

%% Sowing, by arithmetic: a place D steps away gets seeds number D, D + 13, D + 26 and so on

drops(From, Pit, K) :-
    distance(From, Pit, D),
    seeds(From, N),
    K is (N + 13 - D) // 13.

banks(From, K) :-
    store_distance(From, D),
    seeds(From, N),
    K is (N + 13 - D) // 13.

% Pit holds N seeds once those of From are sown, and before any capture.
sown(From, From, N) :-
    drops(From, From, N).
sown(From, Pit, N) :-
    drops(From, Pit, K),
    Pit \== From,
    seeds(Pit, M),
    N is M + K.

ends_in(From, Pit) :-
    distance(From, Pit, D),
    seeds(From, N),
    (N - 1) mod 13 + 1 =:= D.

ends_in_store(From) :-
    store_distance(From, D),
    seeds(From, N),
    (N - 1) mod 13 + 1 =:= D.

% The last seed from From falls in the empty pit Last, and captures the N seeds opposite.
captures(From, Last, N) :-
    pit(Player, From),
    pit(Player, Last),
    ends_in(From, Last),
    sown(From, Last, 1),
    opposite(Last, Pit),
    sown(From, Pit, N),
    N > 0.

emptied(From, Last) :- captures(From, Last, _).
emptied(From, Pit) :- captures(From, Last, _), opposite(Last, Pit).

% Sowing From puts N seeds in the mover's store.
gains(From, N) :-
    banks(From, N),
    \+ captures(From, _, _).
gains(From, N) :-
    captures(From, _, M),
    banks(From, K),
    N is K + M + 1.

%% Operators

legal(Player, sow(Player, Pit)) :- playable(Player, Pit).

adds(sow(_, From), seeds(Pit, N)) :- sown(From, Pit, N), \+ emptied(From, Pit).
adds(sow(_, From), seeds(Pit, 0)) :- emptied(From, Pit).
adds(sow(Player, From), store(Player, N)) :- gains(From, K), store(Player, M), N is M + K.
adds(sow(Player, From), to_move(Player)) :- ends_in_store(From).
adds(sow(Player, From), to_move(Opponent)) :- opponent(Player, Opponent), \+ ends_in_store(From).

deletes(sow(_, _), seeds(_, _)).
deletes(sow(Player, _), store(Player, _)).
deletes(sow(Player, _), to_move(Player)).

%% The goal

end_of_game :-
    role(Player),
    \+ playable(Player, _Pit).

% The seeds in a player's store and pits.
score(Player, N) :-
    store(Player, Stored),
    aggregate_all(sum(K), ( pit(Player, Pit), seeds(Pit, K) ), Left),
    N is Stored + Left.

win(Player) :-
    end_of_game,
    opponent(Player, Opponent),
    score(Player, N),
    score(Opponent, M),
    N > M.

goal(Player) :- win(Player).

final :- end_of_game.

outcome(Player, N) :- score(Player, N).

%% Declarations

determinate(opponent(+, -)).
determinate(opposite(+, -)).
determinate(opposite(-, +)).
determinate(seeds(+, -)).
determinate(store(+, -)).
determinate(score(+, -)).

% The game is the same with the players exchanged and the board turned round.
role_swap(seeds(Pit, N), seeds(Image, N)) :-
    numbered(Player, Pit, Number),
    opponent(Player, Opponent),
    numbered(Opponent, Image, Number).
role_swap(store(Player, N), store(Opponent, N)) :- opponent(Player, Opponent).
role_swap(to_move(Player), to_move(Opponent)) :- opponent(Player, Opponent).

%% Notation: the side to move, then South's pits 1 to 6 and store, then North's

turn_symbol('S', [to_move(south)]).
turn_symbol('N', [to_move(north)]).

number_field(Fluent) :-
    role(Player),
    (   pit(Player, Pit),
        Fluent = seeds(Pit, _)
    ;   Fluent = store(Player, _)
    ).

move_name(sow(_, Pit), Pit).

%% Phrases: how formulas read in English, and what their variables are called

reads_as(seeds(Pit, N), [Pit, holds, N, seeds]).
reads_as(store(Player, N), [Player, has, N, 'seeds in store']).
reads_as(to_move(Player), [Player, 'is to move']).
reads_as(role(Player), [Player, 'is a player']).
reads_as(opponent(Player, Player2), [Player2, 'is the opponent of', Player]).
reads_as(pit(Player, Pit), [Pit, 'belongs to', Player]).
reads_as(opposite(Pit, Pit2), [Pit, 'is opposite', Pit2]).
reads_as(opposite(Pit, Pit2), [Pit2, 'is opposite', Pit]).
reads_as(distance(Pit, Pit2, D), [Pit, is, D, 'steps before', Pit2]).
reads_as(distance(Pit, Pit2, D), [Pit2, is, D, 'steps after', Pit]).
reads_as(store_distance(Pit, D), [Pit, is, D, 'steps before its store']).
reads_as(playable(Player, Pit), [Pit, 'is playable for', Player]).
reads_as(drops(Pit, Pit2, K), [Pit, 'would drop', K, 'seeds in', Pit2]).
reads_as(banks(Pit, K), [Pit, 'would drop', K, 'seeds in its store']).
reads_as(sown(Pit, Pit2, N), [Pit, 'would leave', N, 'seeds in', Pit2]).
reads_as(ends_in(Pit, Pit2), [Pit, 'would drop its last seed in', Pit2]).
reads_as(ends_in(Pit, Pit2), [Pit2, 'would get the last seed of', Pit]).
reads_as(ends_in_store(Pit), [Pit, 'would earn another move']).
reads_as(captures(Pit, Pit2, N), [Pit, 'would capture the', N, 'seeds opposite', Pit2]).
reads_as(emptied(Pit, Pit2), [Pit, 'would capture the seeds in', Pit2]).
reads_as(emptied(Pit, Pit2), [Pit2, 'would be captured by sowing', Pit]).
reads_as(gains(Pit, N), [Pit, 'would gain', N, seeds]).
reads_as(score(Player, N), [Player, has, N, 'seeds in all']).
reads_as(win(Player), [Player, 'has won']).
reads_as(end_of_game, ['the game', 'is over']).
reads_as(sow(Player, Pit), [Player, sows, Pit]).
