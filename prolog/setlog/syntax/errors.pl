:- module(setlog_errors,
          [ raise/3,                    % +Formal, +Place, +Hints
            raise_in_item/2,            % +Error, +Item
            warn/2,                     % +Warning, +Place
            malformed/2,                % +Goal, +VarNames
            not_evaluable/3,            % +Operand, +Constraint, +VarNames
            missing_file/2,             % +Name, +Directories
            not_a_file_name/1,          % +Term
            syntax_errors/1,            % +Faults
            goal_hint/3,                % +Goal, +VarNames, -Hint
            place_in/3                  % +Item, +Indicator, -Place
          ]).

/** <module> Raising errors that say where, what, and what was probably meant

An error is error(Formal, setlog(Place, Hints)), where Place is
place(File, Line, Column) or `none`. Their text is in messages.pl.
*/

:- use_module(library(lists), [list_to_set/2, member/2, nth1/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(ops).
:- use_module(messages, []).
:- use_module(places, [position_place/3]).
:- use_module(writer, [term_text/3]).
:- autoload(habits, [habit/2]).

%!  raise(+Formal, +Place, +Hints:list)

raise(Formal, Place, Hints) :-
    throw(error(Formal, setlog(Place, Hints))).

%!  warn(+Warning, +Place) is det.

warn(Warning, Place) :-
    print_message(warning, setlog_warning(Warning, Place)).

%!  raise_in_item(+Error, +Item)
%
%   Raises Error, which a clause or directive caused, with a place if it has none.

raise_in_item(error(Formal, Context), Item) :-
    Item = item(_, _, ItemPlace, _),
    (   subsumes_term(setlog(none, _), Context)
    ->  Context = setlog(_, Hints),
        (   memberchk(at(Predicate), Hints) -> place_in(Item, Predicate, Place) ; Place = ItemPlace ),
        raise(Formal, Place, Hints)
    ;   ( subsumes_term(setlog(_, _), Context) ; ItemPlace == none )
    ->  throw(error(Formal, Context))
    ;   raise(Formal, ItemPlace, [context(Context)])
    ).

%!  place_in(+Item, +Indicator, -Place) is det.
%
%   Place is that of the first call of the predicate in Item, or else that of Item.

place_in(item(Term, _, ItemPlace, Position), Predicate, Place) :-
    (   nonvar(Position),
        position_of(Term, Position, Predicate, Found)
    ->  position_place(ItemPlace, Found, Place)
    ;   Place = ItemPlace
    ).

% Gives the position of the name, which for an operator is not where the term starts.
position_of(Term, parentheses_term_position(_, _, Inner), Predicate, Found) :-
    position_of(Term, Inner, Predicate, Found).
position_of(Term, From-To, Name/0, From-To) :-
    Term == Name.
position_of(Term, term_position(_, _, From, To, Positions), Name/Arity, Found) :-
    (   compound_name_arity(Term, Name, Arity),
        Found = From-To
    ;   nth1(Index, Positions, Position),
        arg(Index, Term, Argument),
        position_of(Argument, Position, Name/Arity, Found)
    ).

%!  malformed(+Goal, +VarNames)
%
%   Goal is no formula, or has a connective or quantifier in the wrong form.

malformed(Goal, Names) :-
    (   var(Goal)
    ->  raise(instantiation_error, none, [unbound_goal])
    ;   goal_hint(Goal, Names, Shown),
        (   callable(Goal),
            functor(Goal, Name, Arity),
            Name \== '[|]'
        ->  (   memberchk(Name, [',', ;])
            ->  raise(existence_error(procedure, Name/Arity), none,
                      [Shown, at(Name/Arity), spelling(Name)])
            ;   raise(domain_error(formula, Goal), none, [Shown, at(Name/Arity), form(Name)])
            )
        ;   raise(type_error(formula, Goal), none, [Shown])
        )
    ).

%!  not_evaluable(+Operand, +Constraint, +VarNames)

not_evaluable(Operand, Constraint, Names) :-
    goal_hint(Constraint, Names, Shown),
    functor(Operand, Name, Arity),
    raise(type_error(evaluable, Name/Arity), none, [Shown, at(Name/Arity)]).

%!  goal_hint(+Goal, +VarNames, -Hint) is det.

goal_hint(Goal, Names, goal(Text)) :-
    copy_term_nat(Goal-Names, Plain-PlainNames),
    term_text(Plain, PlainNames, Whole),
    (   sub_string(Whole, 0, 200, After, Start), After > 0
    ->  string_concat(Start, "...", Text)
    ;   Text = Whole
    ).

%!  missing_file(+Name, +Directories:list)

missing_file(Name, Directories) :-
    maplist(directory_name, Directories, Names),
    sort(Names, Distinct),
    raise(existence_error(source_sink, Name), none, [looked_in(Distinct)]).

directory_name(Directory, Name) :-
    (   atom_concat(Name, /, Directory), Name \== '' -> true ; Name = Directory ).

%!  not_a_file_name(+Term)
%
%   Without its quotes, shop.slog or specs/shop is a compound term.

not_a_file_name(Term) :-
    (   var(Term)
    ->  raise(instantiation_error, none, [quote_file])
    ;   ground(Term),
        phrase(file_name_parts(Term), Parts)
    ->  atomic_list_concat(Parts, Name),
        raise(type_error(atom, Term), none, [quote_file(Name)])
    ;   raise(type_error(atom, Term), none, [quote_file])
    ).

file_name_parts(Term) -->
    (   { atomic(Term) }
    ->  [Term]
    ;   { compound_name_arguments(Term, Functor, [Left, Right]),
          ( memberchk(Functor, [/, -]) -> Sign = Functor ; memberchk(Functor, ['.', dict]), Sign = '.' )
        },
        file_name_parts(Left), [Sign], file_name_parts(Right)
    ).

%!  syntax_errors(+Faults:list)
%
%   Raises the first of the reader's faults, with the others as hints.

syntax_errors([Fault|Faults]) :-
    fault_error(Fault, error(Formal, setlog(Place, Hints))),
    maplist(fault_error, Faults, Others),
    raise(Formal, Place, [also(Others)|Hints]).

fault_error(fault(What, Place, Line, Clause), error(syntax_error(What), setlog(Place, Hints))) :-
    Place = place(_, _, Column),
    findall(Hint, ( member(Text, [Clause, Line]), habit(Text, Hint) ), Found),
    list_to_set(Found, Spellings),
    (   Line == "" -> Hints = Spellings ; Hints = [line(Line, Column)|Spellings] ).
