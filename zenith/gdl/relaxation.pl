/*  Bottom-up evaluation of a description's relaxed rules.

    This text is loaded with those rules. Each rule that makes a fluent true or an action legal is
    also a clause of 'gdl produces'(Number, Fact), and what it produces is asserted.
*/
:- use_module(library(lists), [member/2]).

:- dynamic known/1, last_inference/1, changing_table/1.
:- dynamic 'gdl true'/1, 'gdl does'/2, 'gdl produces'/2.
:- trie_new(Trie), assertz(known(Trie)).

%!  grow(+Rule, +Inferences, -Kind) is nondet.
%   Apply a rule. Kind is `does` for a new action, and Name/Arity for a new fluent's family.

grow(Rule, Inferences, Kind) :-
    within(Inferences, findall(Fact, 'gdl produces'(Rule, Fact), Facts), Kind, add(Facts, Kind)).

%!  answer(?Template, :Goal, +Inferences, -Answer) is nondet.
%   Past the limit, this predicate and grow/3 give the one answer `gdl unfinished`.

answer(Template, Goal, Inferences, Answer) :-
    within(Inferences, findall(Template, Goal, Found), Answer, member(Answer, Found)).

% The rules call in_time/0 themselves. call_with_inference_limit/3 can interrupt a cleanup handler,
% and then leaves findall/3 or the tables damaged.
within(Inferences, Goal, Answer, Then) :-
    statistics(inferences, Now),
    Last is Now + Inferences,
    retractall(last_inference(_)),
    assertz(last_inference(Last)),
    ( catch(( in_time, Goal ), out_of_inferences, fail) -> call(Then) ; Answer = 'gdl unfinished' ).

in_time :-
    statistics(inferences, Now),
    last_inference(Last),
    ( Now < Last -> true ; throw(out_of_inferences) ).

add(Facts, Kind) :-
    known(Trie),
    findall(New,
            ( member(Fact, Facts), trie_insert(Trie, Fact), assertz(Fact), kind(Fact, New) ),
            All),
    All \== [],
    forall(changing_table(Goal), abolish_table_subgoals(Goal)),
    sort(All, Kinds),
    member(Kind, Kinds).

kind('gdl true'(Fluent), Name/Arity) :- functor(Fluent, Name, Arity).
kind('gdl does'(_, _), does).
