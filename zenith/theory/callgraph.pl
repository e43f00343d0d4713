/*  What a theory's clauses call, including the closures that they pass to meta-predicates. */
:- module(zenith_callgraph, [call_sites/2, mention/3, arities/3]).

:- set_module(base(system)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
:- use_module(loading).

:- thread_local fluent_family/3.

%!  call_sites(+Module, -Sites) is det.
%   Each site is [Caller, Line, Callees], for a rule or a directive that calls anything. Caller is
%   [Name, Arity], or [] for a directive. Each callee is [Kind, Name, Arity]. Kind is `own` or
%   `built_in`, `function` for an arithmetic function, or `data` for a goal that is not spelt out.

call_sites(Module, Sites) :-
    retractall(fluent_family(_, _, _)),
    forall(declares_family(Module, Name, Arity), assertz(fluent_family(Module, Name, Arity))),
    findall([Caller, Line, Callees],
            ( body(Module, Caller, Line, Body), setof(Each, callee(Module, Body, Each), Callees) ),
            Sites).

% A fluent has no clauses yet, and must not be taken for a library's time/1 or Prolog's flag/3.
declares_family(Module, Name, Arity) :-
    current_predicate(Module:fluent/1),
    clause(Module:fluent(Fluent), Body),
    (   nonvar(Fluent)
    ->  Fluents = [Fluent]
    ;   catch(bounded(findall(Fluent, limit(100000, Module:Body), Fluents)), _, fail)
    ),
    setof(N/A, Each^( member(Each, Fluents), callable(Each), name_arity(Each, N, A) ), Families),
    member(Name/Arity, Families).

is_fluent(Module, Goal) :- functor(Goal, Name, Arity), fluent_family(Module, Name, Arity), !.

body(Module, [], Line, Goal) :- theory_directive(Module, Goal, Line).
body(Module, [Name, Arity], Line, Body) :-
    theory_predicate(Module, Head),
    \+ predicate_property(Module:Head, number_of_rules(0)),
    functor(Head, Name, Arity),
    clause(Module:Head, Body, Reference),
    Body \== true,
    ( clause_property(Reference, line_count(Line)) -> true ; Line = 0 ).

callee(Module, Body, Callee) :-
    called(Module, Body, 0, Qualifier, Goal),
    (   var(Goal)
    ->  Callee = [data, call, 1]
    ;   \+ loads_library(Goal),
        functor(Goal, Name, Arity),
        ( Qualifier == '', is_own(Module, Goal) -> Kind = own ; Kind = built_in ),
        Callee = [Kind, Name, Arity]
    ;   evaluates(Goal, Name, Arity),
        Callee = [function, Name, Arity]
    ).

% An unknown predicate counts as the theory's own.
is_own(Module, Goal) :- is_fluent(Module, Goal), !.
is_own(Module, Goal) :- predicate_property(Module:Goal, implementation_module(Module)).

loads_library(Goal) :- compound(Goal), arg(1, Goal, Files), is_library(Files).

is_library(Files) :- subsumes_term(library(_), Files).
is_library(Files) :- is_list(Files), Files \== [], forall(member(File, Files), is_library(File)).

evaluates(Goal, Name, Arity) :-
    functor(Goal, Predicate, 2),
    memberchk(Predicate, [is, <, >, =<, >=, =:=, =\=]),
    arg(_, Goal, Expression),
    sub_term(Function, Expression),
    callable(Function),
    functor(Function, Name, Arity).

%!  called(+Module, +Closure, +Extra, -Qualifier, -Goal) is nondet.
%   Goal is the closure with Extra more arguments, or a goal within it. It is unbound if the text
%   does not spell it out. Qualifier is the module that is written before it, or ''.

called(_, Closure, _, '', _) :- var(Closure), !.
called(Module, Outer:Closure, Extra, Qualifier, Goal) :- !,
    called(Module, Closure, Extra, Inner, Goal),
    ( Inner == '', atom(Outer) -> Qualifier = Outer ; Qualifier = Inner ).
called(Module, _^Closure, 0, Qualifier, Goal) :- !, called(Module, Closure, 0, Qualifier, Goal).
called(Module, Parameters>>Body, Extra, Qualifier, Goal) :- !,
    ( nonvar(Parameters), Parameters = _/List -> true ; List = Parameters ),
    ( is_list(List) -> length(List, Taken) ; Taken = Extra ),
    Left is max(0, Extra - Taken),
    called(Module, Body, Left, Qualifier, Goal).
called(Module, Body, //, Qualifier, Goal) :- !,
    catch(dcg_translate_rule((rule --> Body), (_ :- Translated)), error(_, _), fail),
    (   subsumes_term(phrase(_, _, _), Translated)
    ->  Qualifier = ''
    ;   called(Module, Translated, 0, Qualifier, Goal)
    ).
called(Module, Closure, Extra, Qualifier, Goal) :-
    callable(Closure),
    ( compound(Closure) -> compound_name_arguments(Closure, Name, Given) ; Closure =.. [Name|Given] ),
    length(More, Extra),
    append(Given, More, Arguments),
    Whole =.. [Name|Arguments],
    (   Qualifier = '', Goal = Whole
    ;   closure(Module, Whole, Inner, Count),
        called(Module, Inner, Count, Qualifier, Goal)
    ).

closure(_, Goal, Closure, Count) :-
    Goal =.. [call, Closure|Arguments],
    nonvar(Closure),
    !,
    length(Arguments, Count).
closure(Module, Goal, Closure, Count) :-
    compound(Goal),
    \+ is_fluent(Module, Goal),
    predicate_property(Module:Goal, meta_predicate(Kinds)),
    arg(Place, Kinds, Kind),
    arg(Place, Goal, Closure),
    extra_arguments(Kind, Closure, Count).

extra_arguments(Count, _, Count) :- integer(Count).
extra_arguments(^, _, 0).
extra_arguments(//, _, //).
extra_arguments(:, Closure, 0) :- var(Closure).  % It may be a goal, as for apply/2.

%!  mention(+Module, +Term, -Mention) is nondet.
%   Each time that a clause or a directive names a predicate. Mention is [Kind, Qualifier, Name,
%   Arity], where Kind is `head`, `goal`, `shared` if it may have clauses in several files, or
%   `declared`.

mention(_, Term, _) :- var(Term), !, fail.
mention(Module, (?- Goal), Mention) :- !, mention(Module, (:- Goal), Mention).
mention(Module, (:- Goal), Mention) :- !,
    (   nonvar(Goal), Goal =.. [Declaration, Predicates], declaration(Declaration, Kind)
    ->  declared(Predicates, '', Qualifier, Name, Arity),
        Mention = [Kind, Qualifier, Name, Arity]
    ;   goal_mention(Module, Goal, Mention)
    ).
mention(Module, (Head --> Body), Mention) :- !,
    catch(dcg_translate_rule((Head --> Body), Clause), error(_, _), fail),
    mention(Module, Clause, Mention).
mention(Module, (Left => Body), Mention) :- !,
    ( nonvar(Left), Left = (Head, Guard) -> true ; Head = Left, Guard = true ),
    mention(Module, (Head :- Guard, Body), Mention).
mention(Module, (Head :- Body), Mention) :- !,
    ( mention(Module, Head, Mention) ; goal_mention(Module, Body, Mention) ).
mention(_, Term, [head, Qualifier, Name, Arity]) :-
    ( Term = Qualifier:Head, atom(Qualifier) -> true ; Head = Term, Qualifier = '' ),
    callable(Head),
    name_arity(Head, Name, Arity).

goal_mention(Module, Body, [goal, Qualifier, Name, Arity]) :-
    called(Module, Body, 0, Qualifier, Goal),
    nonvar(Goal),
    functor(Goal, Name, Arity).

declaration(multifile, shared).
declaration(discontiguous, declared).
declaration(dynamic, declared).
declaration(meta_predicate, declared).
declaration(table, declared).

declared(Term, _, _, _, _) :- var(Term), !, fail.
declared(Term, Outer, Qualifier, Name, Arity) :-
    (   ( Term = (First, Rest) ; Term = [First|Rest] )
    ->  member(Part, [First, Rest]), declared(Part, Outer, Qualifier, Name, Arity)
    ;   Term = (Part as _)
    ->  declared(Part, Outer, Qualifier, Name, Arity)
    ;   Term = Inner:Part, atom(Inner)
    ->  declared(Part, Inner, Qualifier, Name, Arity)
    ;   Qualifier = Outer, indicated(Term, Name, Arity)
    ).

indicated(Name/Arity, Name, Arity) :- !, atom(Name), integer(Arity).
indicated(Name//Count, Name, Arity) :- !, atom(Name), integer(Count), Arity is Count + 2.
indicated(Head, Name, Arity) :- callable(Head), name_arity(Head, Name, Arity).

name_arity(Head, Name, Arity) :-
    ( compound(Head) -> compound_name_arity(Head, Name, Arity) ; Name = Head, Arity = 0 ).

%!  arities(+Module, +Name, -Arities) is det.
%   Those with which the name could be called: built in, from a library, or the theory's.

arities(Module, Name, Arities) :-
    findall(Arity,
            ( between(0, 12, Arity),
              functor(Head, Name, Arity),
              ( Name/Arity == (:)/2 -> true ; predicate_property(Module:Head, visible) )
            ),
            Arities).
