/*  The predicates that Python calls. Each takes one request and gives one reply.

    janus cannot pass compound terms or variables, so terms cross as lists:
    [v, Name], [c, Name|Arguments], or [l, Text] for a float, a string or [].
*/
:- module(zenith_bridge, []).

:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(loading).
:- use_module(metacalls).
:- use_module(states).

%!  serve(+Request, -Reply) is det.
%   Reply is [ok, Result], or [Kind, Message] if the request cannot be met.

serve(Request, Reply) :-
    Goal =.. Request,
    catch(( call(Goal, Result) -> Reply = [ok, Result] ; Reply = [error, 'a goal failed'] ),
          Error,
          failure(Error, Reply)).

failure(zenith(Kind, Message), [Kind, Message]) :- !.
failure(error(resource_error(tripwire(max_integer_size, _)), _), [limit, Message]) :- !,
    too_many_bits(Message).
failure(error(resource_error(_), _), [limit, Message]) :- !,
    Message = 'a call did not end before it ran out of memory'.
failure(Error, [error, Message]) :- describe(Error, Message).

too_many_bits(Message) :-
    current_prolog_flag(zenith_bits, Bits),
    format(atom(Message), 'an integer is past the limit of ~D bits', [Bits]).

%% Terms

encode(Term, Names, Encoded) :-
    copy_term(Term-Names, Copy-Copies),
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
encoded(_, Term, Term) :-
    integer(Term),
    !,
    current_prolog_flag(zenith_bits, Bits),
    ( msb(abs(Term)) < Bits -> true ; too_many_bits(Message), throw(zenith(limit, Message)) ).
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
encode_answer(Term, Encoded) :- encode(Term, [], Encoded).

%% Requests

configure(Depth, Inferences, Solutions, Bits, TooDeep, done) :-
    create_prolog_flag(zenith_depth, Depth, []),
    create_prolog_flag(zenith_too_deep, TooDeep, []),
    create_prolog_flag(zenith_inferences, Inferences, []),
    create_prolog_flag(zenith_solutions, Solutions, []),
    create_prolog_flag(zenith_bits, Bits, []),
    Bytes is Bits // 8,
    set_prolog_flag(max_integer_size, Bytes),
    set_prolog_flag(optimise_unify, false).

%!  parse(+Text, -Term) is det.

parse(Text, Encoded) :-
    atom_concat(Text, '\n.', Ended),
    setup_call_cleanup(
        open_string(Ended, Stream),
        ( read_term(Stream, Term, [variable_names(Names), quasi_quotations(_)]),
          read_string(Stream, _, Rest)
        ),
        close(Stream)),
    (   \+ split_string(Rest, "", " \t\n.", [""])
    ->  throw(zenith(error, 'Syntax error: text follows the full stop'))
    ;   sub_term(Part, Term), nonvar(Part), ( is_dict(Part) ; Part = '$zenith_variable'(_) )
    ->  throw(zenith(error, 'dicts and reserved names cannot be used here'))
    ;   encode(Term, Names, Encoded)
    ).

load(Module, Text, Faults) :- load_theory(Module, Text, Faults).

%!  clauses(+Module, -Predicates) is det.
%   Each predicate is [Name, Arity, Clauses], and each clause [Head :- Body, Line].

clauses(Module, Predicates) :-
    findall([Name, Arity, Clauses],
            ( theory_predicate(Module, Head),
              functor(Head, Name, Arity),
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

solve(Module, Query, Inputs, Answers) :-
    decode(Query, Term),
    maplist(solve_one(Module, Term), Inputs, Answers).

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

successors(Module, State, Successors) :-
    findall([Encoded, Next],
            ( successor(Module, State, Move, Next), encode_answer(Move, Encoded) ),
            Successors).
