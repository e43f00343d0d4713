/*  The predicates that Python calls. Each takes one request and gives one reply.

    janus cannot pass compound terms or variables, so terms cross as lists:
    [v, Name], [c, Name|Arguments], or [l, Text] for a float, a string or [].
*/
:- module(zenith_bridge, []).

:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(callgraph).
:- use_module(loading).
:- use_module(states).

%!  serve(+Request, -Reply) is det.
%   Reply is [Inferences, ok, Result], or [Inferences, Kind, Message] if the request cannot be met.

serve(Request, [Inferences|Reply]) :-
    Goal =.. Request,
    statistics(inferences, Before),
    catch(( call(Goal, Result) -> Reply = [ok, Result] ; Reply = [error, 'a goal failed'] ),
          Error,
          failure(Error, Reply)),
    statistics(inferences, After),
    Inferences is After - Before.

%!  in_theory(+Module, +Request, -Result) is semidet.
%   Any request about a loaded theory.

in_theory(Module, [Name|Inputs], Result) :-
    Goal =.. [Name, Module|Inputs],
    isolated(Module, user_error, call(Goal, Result)).

%!  error_line(+Module, +Request, -Line) is det.
%   The line of the theory's innermost clause when the request raises its error, or else 0.

error_line(Module, Request, Line) :-
    nb_setval('$zenith_line', 0),
    current_prolog_flag(last_call_optimisation, Old),
    setup_call_cleanup(
        ( set_prolog_flag(last_call_optimisation, false),
          asserta((prolog:prolog_exception_hook(_, _, Frame, _, _) :- note_line(Module, Frame)), Hook)
        ),
        catch(ignore(in_theory(Module, Request, _)), _, true),
        ( erase(Hook), set_prolog_flag(last_call_optimisation, Old) )),
    nb_getval('$zenith_line', Line).

:- multifile prolog:prolog_exception_hook/5.
:- dynamic prolog:prolog_exception_hook/5.

% It always fails, and so leaves the exception as it is.
note_line(Module, Frame) :-
    (   prolog_frame_attribute(Frame, clause, Reference),
        clause_property(Reference, module(Module)),
        clause_property(Reference, line_count(Line))
    ->  nb_setval('$zenith_line', Line),
        fail
    ;   prolog_frame_attribute(Frame, parent, Parent),
        note_line(Module, Parent)
    ).

failure(zenith(Kind, Message), [Kind, Message]) :- !.
failure(error(resource_error(tripwire(max_integer_size, _)), _), [limit, Message]) :- !,
    too_many_bits(Message).
failure(error(resource_error(_), _), [limit, Message]) :- !,
    Message = 'a call did not end before it ran out of memory'.
failure(Error, [error, Message]) :- describe(Error, Message).

too_many_bits(Message) :-
    current_prolog_flag(zenith_bits, Bits),
    format(atom(Message), 'an integer is past the limit of ~D bits', [Bits]).

% Prolog's own limit is on memory, and a build without GMP stores a huge power of two in a few bytes.
require_small(Number) :-
    current_prolog_flag(zenith_bits, Bits),
    (   integer(Number), msb(abs(Number) \/ 1) >= Bits
    ->  too_many_bits(Message),
        throw(zenith(limit, Message))
    ;   true
    ).

%% Terms

encode(Term, Names, Encoded) :-
    copy_term_nat(Term-Names, Copy-Copies),
    maplist(name_variable, Copies),
    term_variables(Copy, Anonymous),
    foldl(number_variable, Anonymous, 0, _),
    current_prolog_flag(zenith_depth, Depth),
    encoded(Depth, Copy, Encoded).

name_variable(Name = Variable) :- ignore(Variable = '$zenith_variable'(Name)).

number_variable('$zenith_variable'(Name), N, Next) :-
    atom_concat('_#a', N, Name),
    Next is N + 1.

encoded(_, Term, Term) :- is_plain(Term), !.
encoded(_, Term, Term) :- integer(Term), !, require_small(Term).
encoded(_, '$zenith_variable'(Name), [v, Name]) :- !.
encoded(0, _, _) :- !, current_prolog_flag(zenith_too_deep, Message), throw(zenith(limit, Message)).
encoded(Depth, Term, [c, Name|Encoded]) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    atom(Name),
    Arguments \== [],
    !,
    Deeper is Depth - 1,
    maplist(encoded(Deeper), Arguments, Encoded).
encoded(_, Term, [l, Text]) :- format(atom(Text), '~q', [Term]).

is_plain(Term) :- atom(Term).
is_plain(Term) :- integer(Term), abs(Term) < 0x100000000.

decode(Encoded, Term) :-
    empty_assoc(Variables),
    decoded(Encoded, Term, Variables, _).

decoded([v, Name], Variable, Known, Now) :- !,
    (   get_assoc(Name, Known, Variable)
    ->  Now = Known
    ;   put_assoc(Name, Known, Variable, Now)
    ).
decoded([c, Name|Encoded], Term, Known, Now) :- !,
    foldl(decoded, Encoded, Arguments, Known, Now),
    compound_name_arguments(Term, Name, Arguments).
decoded([l, Text], Term, Known, Known) :- !, term_to_atom(Term, Text).
decoded(Term, Term, Known, Known).

% Most answers are atoms or integers, which have no variables to name.
encode_answer(Term, Term) :- is_plain(Term), !.
encode_answer(Term, Encoded) :-
    current_prolog_flag(zenith_symbols, Most),
    (   within_symbols(Term, Most, _)
    ->  encode(Term, [], Encoded)
    ;   format(atom(Message), 'an answer is a term past the limit of ~D symbols', [Most]),
        throw(zenith(limit, Message))
    ).

% Prolog shares the two halves of f(X, X), but Python gets a copy of each.
within_symbols(Term, Before, After) :-
    Before > 0,
    Left is Before - 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(within_symbols, Arguments, Left, After)
    ;   After = Left
    ).

%% Requests

%!  configure(+Limits, -Done) is det.
%   Each limit is [Name, Value], and becomes the flag zenith_Name.

configure(Limits, done) :-
    forall(member([Name, Value], Limits),
           ( atom_concat(zenith_, Name, Flag), create_prolog_flag(Flag, Value, []) )),
    current_prolog_flag(zenith_bits, Bits),
    Bytes is Bits // 8,
    set_prolog_flag(max_integer_size, Bytes),
    set_prolog_flag(optimise_unify, false).

%!  parse(+Text, -Term) is det.

parse(Text, Encoded) :-
    atom_concat(Text, '\n.', Ended),
    setup_call_cleanup(
        open_string(Ended, Stream),
        ( read_term(Stream, Term, [variable_names(Names), quasi_quotations(_), module(system)]),
          read_string(Stream, _, Rest)
        ),
        close(Stream)),
    (   \+ split_string(Rest, "", " \t\n.", [""])
    ->  throw(zenith(error, 'Syntax error: text follows the full stop'))
    ;   sub_term(Part, Term), nonvar(Part), ( is_dict(Part) ; Part = '$zenith_variable'(_) )
    ->  throw(zenith(error, 'dicts and reserved names cannot be used here'))
    ;   encode(Term, Names, Encoded)
    ).

%!  outline(+Module, +Texts, -Outlines) is det.
%   Read clauses and directives without loading them. Module collects the operators that they
%   declare. Each outline is [Directive, Mentions]: a list of none or one, and those of mention/3.

outline(Module, Texts, Outlines) :-
    set_module(Module:base(system)),
    maplist(outline_one(Module), Texts, Outlines).

outline_one(Module, Text, [Directive, Mentions]) :-
    catch(term_string(Term, Text, [module(Module), quasi_quotations(_)]), error(_, _), fail),
    !,
    findall(Mention, mention(Module, Term, Mention), Mentions),
    (   nonvar(Term), ( Term = (:- Goal) ; Term = (?- Goal) ),
        catch(encode(Goal, [], Encoded), zenith(_, _), fail)
    ->  forall(( sub_term(Part, Goal), ground(Part) ),
               ignore(catch(declare_syntax(Module, Part), error(_, _), true))),
        Directive = [Encoded]
    ;   Directive = []
    ).
outline_one(_, _, [[], []]).

declare_syntax(Module, op(Priority, Type, Name)) :- op(Priority, Type, Module:Name).
declare_syntax(Module, meta_predicate(Heads)) :- meta_predicate(Module:Heads).
declare_syntax(Module, use_module(library(Name))) :- use_module(Module:library(Name)).

%!  clauses(+Module, -Predicates) is det.
%   Each predicate is [Name, Arity, Evaluation, Clauses], and each clause [Head :- Body, Line].

clauses(Module, Predicates) :-
    findall([Name, Arity, Evaluation, Clauses],
            ( theory_predicate(Module, Head),
              functor(Head, Name, Arity),
              evaluation(Module, Head, Evaluation),
              findall([Encoded, Line],
                      ( theory_clause(Module, Head, Clause, Names, Line),
                        encode(Clause, Names, Encoded)
                      ),
                      Clauses)
            ),
            Predicates).

add_clauses(Module, Encoded, done) :-
    forall(member(One, Encoded), ( decode(One, Clause), assertz(Module:Clause) )).

add_table(Module, Name, Arity, done) :-
    dynamic(Module:Name/Arity),
    table(Module:Name/Arity).

declare(Module, Encoded, done) :-
    maplist(decode, Encoded, Fluents),
    declare_fluents(Module, Fluents).

%!  solve(+Module, +Query, +Inputs, -Answers) is det.
%   Query is query(In, Goal, Out). Answers lists, for each of Inputs, Out in each proof of Goal.
%   It is asked in the state where no fluent holds.

solve(Module, Query, Inputs, Answers) :-
    enter(Module, []),
    decode(Query, Term),
    maplist(solve_one(Module, Term), Inputs, Answers).

%!  solve_static(+Module, +Query, +Inputs, -Answers) is det.
%   Like solve/4, for a goal that must not read the state. All the inputs share one limit.

solve_static(Module, Query, Inputs, Answers) :-
    enter(Module, none),
    decode(Query, Term),
    bounded(maplist(solve_one(Module, Term), Inputs, Answers)).

solve_one(Module, Term, Encoded, Answers) :-
    copy_term(Term, query(Inputs, Goal, Outputs)),
    maplist(decode, Encoded, Inputs),
    proofs(Outputs, Module:Goal, Found),
    maplist(maplist(encode_answer), Found, Answers).

solve_in(Module, Query, States, Answers) :-
    decode(Query, Term),
    in_states(Module, States, zenith_bridge:solve_one(Module, Term, []), Answers).

%!  count(+Module, +Query, +States, -Results) is det.
%   Each result is [Value, Inferences].

count(Module, Query, States, Results) :-
    decode(Query, query(_, Goal, Variables)),
    in_states(Module, States, zenith_states:value(Variables, Module:Goal), Results).

%!  rules(+Module, +Question, +Changing, +Cases, -Answers) is det.
%   The questions of play, which play/5 asks in each state.
rules(Module, Encoded, EncodedChanging, Cases, Answers) :-
    decode(Encoded, Question),
    decode(EncodedChanging, Changing),
    play(Module, Changing, zenith_bridge:answer(Question), Cases, Answers).

answer(moves(Unless), Module, [], Encoded) :-
    moves(Module, Unless, Moves),
    maplist(encode_answer, Moves, Encoded).
answer(holds(Goals), Module, [], Truths) :- maplist(holds(Module), Goals, Truths).
answer(points(Roles), Module, [], Points) :- maplist(points(Module), Roles, Points).
answer(effects, Module, Encoded, Effects) :-
    maplist(decode, Encoded, Moves),
    maplist(effects(Module), Moves, Effects).
