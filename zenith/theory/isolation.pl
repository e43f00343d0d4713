% A theory has a module to itself. These predicates keep the rest of Prolog's global state, such as
% flags and the standard streams, from passing between it and other code.

:- use_module(library(aggregate), []).
:- use_module(library(lists)).
:- use_module(library(prolog_wrap)).

:- dynamic theory_setting/3.

%!  load_isolated(+Theory, +Output, +Text) is det.
%   Load the text into the module Theory. The flags and global variables that it sets are
%   remembered for isolated/3, and then put back as they were.

load_isolated(Theory, Output, Text) :-
    set_module(Theory:base(system)),
    dynamic(Theory:preimage/2),
    retractall(theory_setting(Theory, _, _)),
    findall(Key-Value, setting(Key, Value), Before),
    set_random(seed(0)),  % Every process must load the same theory.
    setup_call_cleanup(
        ( open_string(Text, Stream), suspend_library_expansion(Theory) ),
        isolated(Theory, Output, load_files(Theory:Theory, [stream(Stream), module(Theory)])),
        ( resume_library_expansion, close(Stream), take_settings(Theory, Before) )),
    correct_extremes(Theory).

%!  isolated(+Theory, +Output, :Goal) is semidet.
%   Call Goal once under the theory's settings, with no input, and with Output as standard output.

:- meta_predicate isolated(+, +, 0).

isolated(Theory, Output, Goal) :-
    setup_call_cleanup(
        ( findall(Key-Old, ( theory_setting(Theory, Key, New), swap_setting(Key, Old, New) ), Olds),
          redirect_streams(Output, Streams)
        ),
        once(Goal),
        ( restore_streams(Streams), forall(member(Key-Old, Olds), swap_setting(Key, _, Old)) )).

%% Flags and global variables

setting(flag(Name), value(Value)) :- current_prolog_flag(Name, Value).
setting(global(Name), value(Value)) :- nb_current(Name, Value), \+ sub_atom(Name, 0, _, _, $).

take_settings(Theory, Before) :-
    findall(Key-Value, ( setting(Key, Value), \+ memberchk(Key-Value, Before) ), Changed),
    forall(member(Key-Value, Changed),
           ( assertz(theory_setting(Theory, Key, Value)),
             ( memberchk(Key-Old, Before) -> true ; Old = none ),
             swap_setting(Key, _, Old)
           )).

swap_setting(Key, Old, New) :-
    ( setting(Key, Found) -> Old = Found ; Old = none ),
    ( Old == New -> true ; put_setting(Key, New) ).

put_setting(flag(_), none) :- !.  % Prolog cannot remove a flag.
put_setting(flag(Name), value(Value)) :- !, set_prolog_flag(Name, Value).
put_setting(global(Name), none) :- !, nb_delete(Name).
put_setting(global(Name), value(Value)) :- nb_setval(Name, Value).

%% Standard streams

% Reading twice past the end of the input is an error, which ends a loop that prompts for moves.
redirect_streams(Sink, streams(Empty, UserInput, UserOutput, Input, Output)) :-
    stream_property(UserInput, alias(user_input)),
    stream_property(UserOutput, alias(user_output)),
    current_input(Input),
    current_output(Output),
    open_string("", Empty),
    set_stream(Empty, eof_action(error)),
    use_streams(Empty, Sink, Empty, Sink).

restore_streams(streams(Empty, UserInput, UserOutput, Input, Output)) :-
    use_streams(UserInput, UserOutput, Input, Output),
    ( is_stream(Empty) -> close(Empty) ; true ).

use_streams(UserInput, UserOutput, Input, Output) :-
    set_stream(UserInput, alias(user_input)),
    set_stream(UserOutput, alias(user_output)),
    set_input(Input),
    set_output(Output).

%% Libraries

% Once any code has loaded a library such as yall, that library rewrites the goals of every later
% file, and a rewritten lambda no longer sees the variables around it. Arithmetic is exempt, since
% library(arithmetic) has no other way to add a function.
suspend_library_expansion(Theory) :-
    context_module(Here),
    wrap_predicate(system:goal_expansion(Goal, _), zenith, Expand,
                   ( Here:is_expandable(Theory, Goal), Expand )).

resume_library_expansion :- ignore(unwrap_predicate(system:goal_expansion/2, zenith)).

is_expandable(Theory, _) :- \+ prolog_load_context(module, Theory), !.
is_expandable(_, Goal) :- functor(Goal, Name, 2), memberchk(Name, [is, <, >, =<, >=, =:=, =\=]).

% The library's max and min give wrong answers if the result is bound, or if there are no proofs and
% the expression is more than a variable.
correct_extremes(Theory) :-
    (   predicate_property(Theory:aggregate_all(_, _, _), imported_from(aggregate))
    ->  context_module(Here),
        abolish(Theory:aggregate_all/3),
        meta_predicate(Theory:aggregate_all(?, 0, -)),
        assertz(Theory:(aggregate_all(How, Goal, Total) :- Here:aggregated(How, Theory:Goal, Total))),
        compile_predicates([Theory:aggregate_all/3])
    ;   true
    ).

aggregated(How, Goal, Result) :-
    (   nonvar(How), extreme(How, Expression, Reduce)
    ->  findall(Value, ( Goal, Value is Expression ), [First|Rest]),
        call(Reduce, [First|Rest], Found)
    ;   aggregate:aggregate_all(How, Goal, Found)
    ),
    Result = Found.

extreme(max(Expression), Expression, max_list).
extreme(min(Expression), Expression, min_list).
