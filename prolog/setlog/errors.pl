:- module(setlog_errors,
          [ raise/3,                    % +Formal, +Place, +Hints
            raise_in_item/2,            % +Error, +Item
            warn/2,                     % +Warning, +Place
            malformed/2,                % +Goal, +VarNames
            not_evaluable/3,            % +Operand, +Constraint, +VarNames
            missing_file/2,             % +Name, +Directories
            syntax_errors/1,            % +Faults
            unknown_option/1,           % +Option
            unknown_predicate/3         % +Name/Arity, +Goal, +VarNames
          ]).

/** <module> Raising errors that say where, what, and what was probably meant

An error is error(Formal, setlog(Place, Hints)), where Place is
place(File, Line, Column) or `none`. Their text is in messages.pl.
*/

:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(ops).
:- use_module(builtins, [builtin_name/1]).
:- use_module(compile, [language_predicate/2]).
:- use_module(messages, []).
:- use_module(options, [option_name/1]).
:- use_module(reader, [position_place/3, read_source/2]).
:- use_module(rules, [stored_clause/6]).
:- use_module(writer, [term_text/3]).
:- autoload(library(occurs), [sub_term/2]).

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

goal_hint(Goal, Names, goal(Text)) :-
    copy_term_nat(Goal-Names, Plain-PlainNames),
    term_text(Plain, PlainNames, Whole),
    (   sub_string(Whole, 0, 200, After, Start), After > 0
    ->  string_concat(Start, "...", Text)
    ;   Text = Whole
    ).

%!  unknown_predicate(+Name/Arity, +Goal, +VarNames)
%
%   Goal calls the predicate, itself or through a clause.

unknown_predicate(Name/Arity, Goal, Names) :-
    (   call_in(Goal, Name/Arity, Call)
    ->  goal_hint(Call, Names, Shown),
        Place = none
    ;   stored_clause(_, _, _, Body, ClauseNames, ClausePlace),
        call_in(Body, Name/Arity, Call)
    ->  goal_hint(Call, ClauseNames, Shown),
        call_place(ClausePlace, Name/Arity, Place)
    ;   goal_hint(Goal, Names, Shown),
        Place = none
    ),
    findall(Hint, predicate_hint(Name/Arity, Hint), Hints),
    raise(existence_error(procedure, Name/Arity), Place, [Shown, at(Name/Arity)|Hints]).

call_in(Formula, Name/Arity, Call) :-
    sub_term(Call, Formula),
    callable(Call),
    functor(Call, Name, Arity).

% Positions are not kept for clauses, so the file is read again.
call_place(ClausePlace, Predicate, Place) :-
    (   ClausePlace = place(File, _, _),
        catch(read_source(File, Items), error(_, _), fail),
        Item = item(_, _, ClausePlace, _),
        memberchk(Item, Items)
    ->  place_in(Item, Predicate, Place)
    ;   Place = ClausePlace
    ).

predicate_hint(Name/Arity, Hint) :-
    (   spelled_otherwise(Name/Arity)
    ->  Hint = spelling(Name)
    ;   (   setof(Near, near_predicate(Name, Near), Nears),
            Hint = did_you_mean(Nears)
        ;   functor(Head, Name, Arity),
            predicate_property(user:Head, visible),
            Hint = prolog_predicate
        )
    ).

spelled_otherwise(Predicate) :-
    memberchk(Predicate, [(\=)/2, (\+)/1, not/1, (->)/2, (=>)/2, (!)/0]).

near_predicate(Name, Other/Arity) :-
    (   language_predicate(Other, Arity)
    ;   builtin_name(Other/Arity)
    ;   stored_clause(_, Tier, Head, _, _, _), Tier \== standard, functor(Head, Other, Arity)
    ),
    ( near(Name, Other) ; usual_name(Name, Other) ).

near(Name, Other) :-
    maplist(lower_chars, [Name, Other], [Chars, OtherChars]),
    (   Chars == OtherChars
    ->  true
    ;   Chars = [_, _, _|_],
        once(one_edit(Chars, OtherChars))
    ).

lower_chars(Name, Chars) :-
    format(atom(Atom), '~w', [Name]),
    downcase_atom(Atom, Lower),
    atom_chars(Lower, Chars).

one_edit([_|Rest], Rest).
one_edit(Rest, [_|Rest]).
one_edit([_|Rest], [_|Rest]).
one_edit([A, B|Rest], [B, A|Rest]).
one_edit([Same|Rest], [Same|Other]) :-
    one_edit(Rest, Other).

usual_name(union, un).
usual_name(intersection, inters).
usual_name(difference, diff).
usual_name(subtract, diff).
usual_name(disjoint, disj).
usual_name(member, in).
usual_name(card, size).
usual_name(domain, dom).
usual_name(range, ran).
usual_name(inverse, inv).

%!  unknown_option(+Option)

unknown_option(Option) :-
    (   var(Option)
    ->  raise(instantiation_error, none, [unbound_option])
    ;   callable(Option),
        functor(Option, Name, Arity),
        option_name(Name/Arity)
    ->  raise(domain_error(setlog_option, Option), none, [values(Name)])
    ;   callable(Option),
        functor(Option, Name, _),
        setof(Other/Arity, ( option_name(Other/Arity), near(Name, Other) ), Nears)
    ->  raise(domain_error(setlog_option, Option), none, [did_you_mean(Nears)])
    ;   raise(domain_error(setlog_option, Option), none, [])
    ).

%!  missing_file(+Name, +Directories:list)

missing_file(Name, Directories) :-
    maplist(directory_name, Directories, Names),
    sort(Names, Distinct),
    raise(existence_error(source_sink, Name), none, [looked_in(Distinct)]).

directory_name(Directory, Name) :-
    (   atom_concat(Name, /, Directory), Name \== '' -> true ; Name = Directory ).

%!  syntax_errors(+Faults:list)
%
%   Raises the first of the reader's faults, with the others as hints.

syntax_errors([Fault|Faults]) :-
    fault_error(Fault, error(Formal, setlog(Place, Hints))),
    maplist(fault_error, Faults, Others),
    raise(Formal, Place, [also(Others)|Hints]).

fault_error(fault(What, Place, Line, Clause), error(syntax_error(What), setlog(Place, Hints))) :-
    Place = place(_, _, Column),
    findall(spelling(Sign), misspelled(Line, Clause, Sign), Spellings),
    (   Line == "" -> Hints = Spellings ; Hints = [line(Line, Column)|Spellings] ).

misspelled(Line, Clause, Sign) :-
    split_string(Clause, "\n", "", Lines),
    member(Sign, [<=, '!=', <>, &&, '||']),
    once(( member(Text, [Line|Lines]),
           split_string(Text, "%", "", [Code|_]),
           sub_atom(Code, _, _, _, Sign)
         )).
