/*  Loading a theory into a module of its own, and reading its clauses back. */
:- module(zenith_loading,
          [load_theory/3, theory_predicate/2, theory_clause/5, describe/2, bounded/1]).

:- use_module(library(lists)).

:- dynamic loading/1, fault/2, source_term/4.

%!  load_theory(+Module, +Text, -Faults) is det.
%   Faults are [Line, Message] pairs. Prolog itself would print them and carry on.

load_theory(Module, Text, Faults) :-
    set_module(Module:base(system)),
    dynamic(Module:preimage/2),
    forbid(Module, halt),
    forbid(Module, halt(_)),
    setup_call_cleanup(
        ( open_string(Text, Stream), asserta(loading(Module)) ),
        catch(load_quietly(Module, Stream), Error, note(Error)),
        ( retractall(loading(_)), close(Stream) )),
    findall([Line, Message], retract(fault(Line, Message)), Faults).

load_quietly(Module, Stream) :-
    with_output_to(string(_),
                   bounded(load_files(Module:Module, [stream(Stream), module(Module)]))).

forbid(Module, Head) :-
    redefine_system_predicate(Module:Head),
    assertz(Module:(Head :- throw(error(zenith('a theory must not call halt'), _)))).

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
    ->  note(Message)
    ;   Kind == warning,
        ( Message = goal_failed(_, _) -> note(Message) ; true )
    ).

note(Message) :-
    (   Message = error(syntax_error(_), Where), compound(Where), arg(2, Where, Line), integer(Line)
    ->  true
    ;   source_location(_, Line)
    ->  true
    ;   Line = 0
    ),
    describe(Message, Text),
    % A directive that raises an error is then also said to have failed.
    ( Message = goal_failed(_, _), fault(Line, _) -> true ; assertz(fault(Line, Text)) ).

%!  describe(+Message, -Text) is det.

describe(zenith(_, Text), Text) :- !.
describe(error(zenith(Text), _), Text) :- !.
describe(unhandled_exception(Error), Text) :- !, describe(Error, Text).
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
    Name \== halt,
    \+ sub_atom(Name, 0, _, _, $),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)).

%!  theory_clause(+Module, +Head, -Clause, -Names, -Line) is nondet.

theory_clause(Module, Head, Clause, Names, Line) :-
    clause(Module:Head, Body, Reference),
    ( clause_property(Reference, line_count(Line)) -> true ; Line = 0 ),
    (   source_term(Module, Line, Clause, Names), Clause =@= (Head :- Body)
    ->  true
    ;   Clause = (Head :- Body), Names = []
    ).
