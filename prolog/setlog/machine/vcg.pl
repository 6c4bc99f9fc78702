:- module(setlog_vcg,
          [ generate_conditions/1,      % +Specification
            condition_fingerprint/2     % +Condition, -Fingerprint
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex), [copy_file/2, relative_file_name/3]).
:- use_module(library(lists)).
:- use_module(library(sha), [sha_hash/3, hash_atom/2]).
:- use_module('../syntax/ops').
:- use_module('../syntax/encoding', [read_text/2]).
:- use_module('../syntax/forms').
:- use_module('../syntax/text').
:- use_module('../program/rules', [library_clause/4]).
:- use_module('../program/sources', [find_source/2, read_source/2]).
:- use_module(conditions).
:- use_module(files).
:- use_module(model).
:- use_module(vc_file).

/** <module> Writing a file of verification conditions

The file is a preamble and one block for each condition.  A block runs from its
`:- condition(Name, Expected, Fingerprint)` to the next.  The fingerprint is a
hash of the clause as it was generated, which tells on the next run whether the
user has edited the block, and whether the condition has changed:

  | not edited          | written afresh |
  | edited, not changed | kept as it is |
  | edited and changed  | written afresh with the user's hypotheses and clauses, after a backup |
*/

%!  generate_conditions(+Specification) is det.

generate_conditions(Specification) :-
    find_source(Specification, Path),
    file_machine(Path, Machine),
    warn_of_slips(Machine),
    machine_conditions(Machine, Conditions),
    file_name_extension(Stem, Extension, Path),
    atom_concat(Stem, '-vc', TargetStem),
    file_name_extension(TargetStem, Extension, Target),
    earlier_file(Target, Path, Preamble0, Earlier),
    preamble(Preamble0, Path, Preamble),
    partition(kept_whole(Conditions), Earlier, Whole, Reworked),
    maplist(block_text(Machine, Whole, Reworked), Conditions, Blocks),
    findall(Text, own_addition(Reworked, Text), Additions),
    append([[Preamble], Additions, Blocks], Parts),
    atomic_list_concat(Parts, '\n\n', Body),
    (   Reworked == []
    ->  true
    ;   back_up(Target)
    ),
    atom_concat(Body, '\n', Contents),
    replace_file(Target, Contents).

%!  condition_fingerprint(+Condition, -Fingerprint:atom) is det.

condition_fingerprint(Condition, Fingerprint) :-
    condition_text(Condition, [], Text),
    fingerprint(Text, Fingerprint).

fingerprint(Text, Fingerprint) :-
    normalize_space(string(Normal), Text),
    sha_hash(Normal, Hash, [encoding(utf8)]),
    hash_atom(Hash, Digits),
    sub_atom(Digits, 0, 12, _, Fingerprint).

condition_text(condition(_, _, Subject), [], "") :-
    Subject = theorem(_, written, _, _),
    !.
condition_text(Condition, Hypotheses, Text) :-
    condition_clause(Condition, Head, Generated),
    append(Hypotheses, Generated, Body),
    findall(Comment, comment(Condition, Comment), Comments),
    clause_text(Head, Comments, Body, Text).

comment(condition(_, unsat, Subject), Comment) :-
    (   Subject = preserved(_, Same, Same)
    ->  Comment = 'The operation changes no variable of this invariant.'
    ;   Comment = 'Hypotheses go here: axioms or invariants, each followed by &.'
    ).

kept_whole(Conditions, block(Name, Fingerprint, _, _)) :-
    Condition = condition(Name, _, _),
    memberchk(Condition, Conditions),
    condition_fingerprint(Condition, Fingerprint).

block_text(Machine, Whole, Reworked, Condition, Text) :-
    Condition = condition(Name, Expected, _),
    (   memberchk(block(Name, _, Kept, _), Whole)
    ->  Text = Kept
    ;   findall(Hypothesis, added_hypothesis(Machine, Reworked, Condition, Hypothesis), Added),
        list_to_set(Added, Hypotheses),
        condition_text(Condition, Hypotheses, Clause),
        condition_fingerprint(Condition, Fingerprint),
        marker_text(Name, Expected, Fingerprint, Marker),
        atomic_list_concat([Marker, Clause], '\n', Lines),
        trimmed(Lines, Text)
    ).

marker_text(Name, Expected, Fingerprint, Text) :-
    format(string(Text), ":- condition(~q, ~w, ~q).", [Name, Expected, Fingerprint]).

trimmed(Text, Trimmed) :-
    string_chars(Text, Characters),
    reverse(Characters, Backwards),
    after_layout(Backwards, Shorter),
    reverse(Shorter, Kept),
    string_chars(Trimmed, Kept).

after_layout(Characters, Rest) :-
    (   Characters = [First|Later],
        char_type(First, space)
    ->  after_layout(Later, Rest)
    ;   Rest = Characters
    ).

added_hypothesis(Machine, Blocks, Condition, Hypothesis) :-
    Condition = condition(Name, _, Subject),
    member(block(_, _, _, Pieces), Blocks),
    member(piece(item((Head :- Body), VarNames, _, _), _), Pieces),
    functor(Head, Name, _),
    fully_named(Body, VarNames, Named),
    premise(Named, Hypothesis),
    functor(Hypothesis, Predicate, _),
    condition_clause(Condition, _, Generated),
    conjunction(Generated, Fresh),
    \+ premise(Fresh, Hypothesis),
    (   Subject = preserved(Operation, Invariant, _)
    ->  \+ functor(Operation, Predicate, _),
        \+ functor(Invariant, Predicate, _)
    ;   Subject \= initial(_, _),
        named_part(Machine, Kind, Predicate, _),
        memberchk(Kind, [axiom, invariant, theorem])
    ).

% The lemma itself is the last conjunct.
premise(Body, Premise) :-
    conjuncts(Body, Conjuncts),
    once(append(Front, [Last], Conjuncts)),
    (   member(Premise, Front)
    ;   Last = neg(Antecedent implies _),
        conjuncts(Antecedent, Premises),
        member(Premise, Premises)
    ;   Last \= neg(_),
        Premise = Last
    ).

% The clauses and directives that a user put among the conditions.
own_addition(Blocks, Text) :-
    member(block(Name, _, _, Pieces), Blocks),
    member(piece(item(Term, _, _, _), Written), Pieces),
    \+ ( Term = (Head :- _), functor(Head, Name, _) ),
    trimmed(Written, Text).

preamble(Earlier, Path, Preamble) :-
    file_base_name(Path, Base),
    (   Earlier = text(Preamble)
    ->  true
    ;   Earlier = directives(Own),
        vc_format_version(Version),
        suite_name(Path, Suite),
        normalize_space(atom(OneLine), Suite),
        atom_concat(check_vcs_, OneLine, Command),
        findall((:- add_lib(Library)),
                ( library_clause(_, _, _, place(Absolute, _, _)),
                  relative_file_name(Absolute, Path, Library),
                  \+ ( member((:- add_lib(Added)), Own), atom_string(Library, Added) )
                ),
                Libraries),
        append([Own, Libraries, [(:- consult(Base))]], All),
        list_to_set(All, Directives),
        with_output_to(
            string(Lines),
            ( format("% Consult this file, then run ~w.~n", [Command]),
              format("% vcg keeps your edits when it writes the file again.~n~n"),
              format(":- vc_format(~d, ~q).~n", [Version, Base]),
              forall(member((:- Directive), Directives),
                     ( formula_text(Directive, Text), format(":- ~w.~n", [Text]) ))
            )),
        trimmed(Lines, Preamble)
    ).

%   earlier_file(+Target, +Path, -Preamble, -Blocks)
%
%   Blocks are the edited ones, as block(Name, Fingerprint, Text, Pieces).  A
%   piece is an item and its text, up to the next item.

earlier_file(Target, Path, Preamble, Blocks) :-
    (   exists_file(Target)
    ->  read_source(Target, Items),
        read_text(Target, Text),
        pieces(Items, Text, Front, Pieces),
        file_base_name(Path, Base),
        (   own_format(Target, Items),
            memberchk(item((:- vc_format(_, Base)), _, _, _), Items)
        ->  until_marker(Pieces, Leading, Rest),
            joined([piece(_, Front)|Leading], Written),
            Preamble = text(Written),
            edited_blocks(Rest, Blocks)
        ;   foreign_file(Target, Items, Pieces, Preamble, Blocks)
        )
    ;   Preamble = directives([]),
        Blocks = []
    ).

pieces(Items, Text, Front, Pieces) :-
    string_length(Text, Length),
    maplist(item_start, Items, Starts),
    append(Starts, [Length], [First|Ends]),
    sub_string(Text, 0, First, _, Front),
    maplist(piece(Text), Items, Starts, Ends, Pieces).

item_start(item(_, _, _, Positions), Start) :-
    arg(1, Positions, Start).

piece(Text, Item, Start, End, piece(Item, Written)) :-
    Length is End - Start,
    sub_string(Text, Start, Length, _, Written).

joined(Pieces, Text) :-
    maplist(arg(2), Pieces, Texts),
    atomic_list_concat(Texts, Whole),
    trimmed(Whole, Text).

until_marker(Pieces, Before, Rest) :-
    append(Before, Rest, Pieces),
    ( Rest == [] ; Rest = [piece(item((:- condition(_,_,_)), _, _, _), _)|_] ),
    !.

edited_blocks([], []).
edited_blocks([Marker|Pieces], Blocks) :-
    Marker = piece(item((:- condition(Name, Expected, Fingerprint)), _, _, _), _),
    until_marker(Pieces, Inside, Rest),
    joined([Marker|Inside], Text),
    marker_text(Name, Expected, Fingerprint, Line),
    (   string_concat(Line, Clause, Text),
        fingerprint(Clause, Fingerprint)
    ->  Blocks = More
    ;   Blocks = [block(Name, Fingerprint, Text, Inside)|More]
    ),
    edited_blocks(Rest, More).

% A file from {log}, or from another specification: all of it counts as edited.
foreign_file(Target, Items, Pieces, directives(Directives), [Whole|Blocks]) :-
    Whole = block(none, none, "", []),  % so that there is a backup even if nothing carries over
    adapt_items(Target, Items, Adapted),
    findall((:- Directive),
            ( member(Item, Items),
              Item = item((:- Goal), VarNames, _, _),
              \+ driver_item(Item),
              \+ marker_item(Item),
              \+ ( Goal = consult(File),
                   suite_name(File, Suite),
                   memberchk(item(verification_suite(Suite, _), _, _, _), Adapted)
                 ),
              fully_named(Goal, VarNames, Directive)
            ),
            Directives),
    findall(block(Name, none, "", [Piece]),
            ( member(Piece, Pieces),
              Piece = piece(Item, _),
              Item \= item((:- _), _, _, _),
              \+ driver_item(Item),
              condition_of(Adapted, Item, Name)
            ),
            Blocks).

condition_of(Adapted, item(Term, _, _, _), Name) :-
    (   Term = (Head :- _),
        functor(Head, Name, _),
        memberchk(item(verification_condition(_, Name, _, _), _, _, _), Adapted)
    ->  true
    ;   Name = []
    ).

back_up(Target) :-
    between(1, inf, Number),
    format(atom(Backup), "~w.~d.bak", [Target, Number]),
    \+ exists_file(Backup),
    !,
    copy_file(Target, Backup),
    file_base_name(Backup, Base),
    format("vcg: added hypotheses and clauses are carried over; the earlier file is now ~w~n", [Base]).
