:- module(setlog_help, [help/0, help/1]).
:- autoload(library(error), [must_be/2]).

/** <module> help and h/1

The text of each topic is the file help/<topic>.txt.
*/

topic(syn,  "terms, formulas and programs").
topic(cons, "the constraints on sets, relations, functions and integers").
topic(q,    "quantifiers and intensional sets").
topic(type, "types").
topic(sm,   "state machines, their proofs and their test cases").
topic(next, "scenarios").
topic(opt,  "execution options").
topic(cmd,  "commands of the prompt").
topic(lib,  "the standard library").

%!  help is det.
%
%   Lists the topics.

help :-
    format("Type a goal and end it with a full stop, as in  un({1},{2},A).~n"),
    format("Ctrl-C abandons a goal; halt. or Ctrl-D leaves the prompt.~n~n"),
    forall(topic(Topic, Summary), format("  h(~w).~t~13|~s~n", [Topic, Summary])),
    format("  h(all).~t~13|all of these~n").

%!  help(+Topic:atom) is det.
%
%   Prints one topic, or `all` of them.
%
%   @error setlog_help_topic(Topic) if there is no such topic.

help(Topic) :-
    must_be(nonvar, Topic),
    (   Topic == all
    ->  forall(topic(Each, _), ( print_topic(Each), nl ))
    ;   Topic == setlog
    ->  help
    ;   topic(Topic, _)
    ->  print_topic(Topic)
    ;   throw(error(setlog_help_topic(Topic), _))
    ).

print_topic(Topic) :-
    module_property(setlog_help, file(Here)),
    file_directory_name(Here, Folder),
    atomic_list_concat([Folder, '/help/', Topic, '.txt'], File),
    current_output(Out),
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), copy_stream_data(In, Out), close(In)).

:- multifile prolog:error_message//1.

prolog:error_message(setlog_help_topic(Topic)) -->
    { findall(Known, topic(Known, _), Topics),
      atomic_list_concat(Topics, ', ', List)
    },
    ['No help on ~q. The topics are ~w and all.'-[Topic, List]].
