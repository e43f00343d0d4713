/*  Loading a theory into a module of its own, and reading its clauses back. */
:- module(zenith_loading,
          [ load_theory/3, isolated/3, bounded/1, describe/2, theory_predicate/2,
            theory_clause/5, theory_directive/3, evaluation/3
          ]).

:- set_module(base(system)).
:- use_module(library(occurs)).
:- include(isolation).

:- dynamic loading/1, message/3, source_term/4.

%!  load_theory(+Module, +Text, -Messages) is det.
%   Each message is [Kind, Line, Text], where Kind is `fault` or `warning`. Prolog itself would
%   print them and carry on.

load_theory(Module, Text, Messages) :-
    % The tracer halts the process when it finds no input.
    forall(member(Head, [halt, halt(_), trace]), forbid(Module, Head)),
    setup_call_cleanup(
        asserta(loading(Module)),
        catch(bounded(load_isolated(Module, user_error, Text)), Error, note(fault, Error)),
        retractall(loading(_))),
    findall([Kind, Line, Message], retract(message(Kind, Line, Message)), Messages).

forbid(Module, Head) :-
    redefine_system_predicate(Module:Head),
    functor(Head, Name, _),
    atom_concat('a theory must not call ', Name, Message),
    assertz(Module:(Head :- throw(error(zenith(Message), _)))).

%!  bounded(:Goal) is semidet.
%   Like once/1, with an error in place of a call that seems never to end.

:- meta_predicate bounded(0).
bounded(Goal) :-
    current_prolog_flag(zenith_inferences, Limit),
    call_with_inference_limit(Goal, Limit, Result),
    !,
    (   Result == inference_limit_exceeded
    ->  format(atom(Message), 'a call did not end within the limit of ~D inferences', [Limit]),
        throw(zenith(limit, Message))
    ;   true
    ).

:- multifile user:message_hook/3.
user:message_hook(Message, Kind, _) :-
    loading(_),
    (   Kind == error
    ->  note(fault, Message)
    ;   Kind == warning,
        forall(severity(Message, Severity), note(Severity, Message))
    ).

% Prolog's other warnings are about style, such as clauses that are not together.
severity(goal_failed(_, _), fault).
severity(singletons(_, _), warning).
severity(compiler_warnings(_, Warnings), warning) :- memberchk(branch_singleton(_), Warnings).

note(Kind, Message) :-
    (   Message = error(syntax_error(_), Where), compound(Where), arg(2, Where, Line), integer(Line)
    ->  true
    ;   Message = initialization_error(_, _, _:Line)
    ->  true
    ;   source_location(_, Line)
    ->  true
    ;   Line = 0
    ),
    describe(Message, Text),
    % A directive that raises an error is also said to have failed, and a singleton is named twice.
    (   ( Message = goal_failed(_, _) ; Kind == warning ), message(Kind, Line, _)
    ->  true
    ;   assertz(message(Kind, Line, Text))
    ).

%!  describe(+Message, -Text) is det.

describe(zenith(_, Text), Text) :- !.
describe(error(zenith(Text), _), Text) :- !.
describe(unhandled_exception(Error), Text) :- !, describe(Error, Text).
describe(initialization_error(_, Error, _), Text) :- !, describe(Error, Text).
describe(error(permission_error(input, past_end_of_stream, _), _), Text) :- !,
    Text = 'it reads past the end of its input; a theory has no standard input'.
describe(singletons(_, Names), Text) :- !,
    atomic_list_concat(Names, ', ', Listed),
    format(atom(Text), 'singleton variables: ~w; a name that is used only once may be misspelt', [Listed]).
describe(error(Formal, _), Text) :- !, translate(error(Formal, _), Text).
describe(Message, Text) :- translate(Message, Text).

translate(Message, Text) :-
    phrase(prolog:translate_message(Message), Lines),
    with_output_to(string(Printed), print_message_lines(current_output, '', Lines)),
    normalize_space(atom(Text), Printed).

% Compiled clauses forget their variables' names, which features inherit.
:- multifile system:term_expansion/2.
system:term_expansion(Term, _) :-
    loading(Module),
    prolog_load_context(module, Module),
    prolog_load_context(variable_names, Names),
    source_location(_, Line),
    ( Term = (_ :- _) -> Clause = Term ; Clause = (Term :- true) ),
    require_shallow(Term, Clause),
    assertz(source_term(Module, Line, Clause, Names)),
    fail.

% Prolog's compiler would crash on a deep term. A directive never reaches Python, so its lists
% may be of any length.
require_shallow(Term, Clause) :-
    current_prolog_flag(zenith_depth, Depth),
    ( Term = (:- _) -> TailCost = 0 ; TailCost = 1 ),
    (   within(Depth, TailCost, Clause)
    ->  true
    ;   current_prolog_flag(zenith_too_deep, Message),
        throw(error(zenith(Message), _))
    ).

within(_, _, Term) :- \+ compound(Term), !.
within(Depth, TailCost, Term) :-
    Depth > 0,
    Deeper is Depth - 1,
    (   Term = [Head|Tail]
    ->  within(Deeper, TailCost, Head),
        Left is Depth - TailCost,
        within(Left, TailCost, Tail)
    ;   forall(arg(_, Term, Argument), within(Deeper, TailCost, Argument))
    ).

%!  theory_predicate(+Module, -Head) is nondet.

theory_predicate(Module, Head) :-
    findall(Name/Arity, current_predicate(Module:Name/Arity), Found),
    sort(Found, Indicators),
    member(Name/Arity, Indicators),
    \+ memberchk(Name/Arity, [halt/0, halt/1, trace/0]),
    \+ sub_atom(Name, 0, _, _, $),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ is_corrected(Module, Head).

is_corrected(Module, Head) :-
    Head = aggregate_all(_, _, _),
    \+ predicate_property(Module:Head, line_count(_)).

%!  evaluation(+Module, +Head, -How) is det.
%   How is `plain`, `tabled`, or `committed` for rules written with `=>`. For moded tabling it is
%   [Operation|Positions], where Operation is `max`, `min` or `other`, and Positions count from 0.

evaluation(Module, Head, committed) :- predicate_property(Module:Head, ssu), !.
evaluation(Module, Head, plain) :- \+ predicate_property(Module:Head, tabled), !.
evaluation(Module, Head, How) :-
    once(Module:'$table_mode'(Head, Index, _)),
    findall(Position,
            ( compound(Head), arg(Place, Head, Argument), \+ contains_var(Argument, Index),
              Position is Place - 1
            ),
            Positions),
    (   Positions == []
    ->  How = tabled
    ;   clause(Module:'$table_update'(Head, _, _, _), '$tabling':Update),
        functor(Update, Operation, 3),
        memberchk(Operation, [max, min])
    ->  How = [Operation|Positions]
    ;   How = [other|Positions]
    ).

%!  theory_directive(+Module, -Goal, -Line) is nondet.

theory_directive(Module, Goal, Line) :- source_term(Module, Line, ((:- Goal) :- true), _).

%!  theory_clause(+Module, +Head, -Clause, -Names, -Line) is nondet.

theory_clause(Module, Head, Clause, Names, Line) :-
    clause(Module:Head, Stored, Reference),
    ( is_unguarded(Module:Head, Reference) -> Body = (!, Stored) ; Body = Stored ),
    ( clause_property(Reference, line_count(Line)) -> true ; Line = 0 ),
    (   source_term(Module, Line, Clause, Names), Clause =@= (Head :- Body)
    ->  true
    ;   Clause = (Head :- Body), Names = []
    ).

% clause/2 shows `H, A => B` as `H :- A, !, B`, so `H => A, !, B` needs a cut before A to differ.
is_unguarded(Module:Head, Reference) :-
    predicate_property(Module:Head, ssu),
    rule(Module:_, (Left => _), Reference),
    Left \= (_, _).
