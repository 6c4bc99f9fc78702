:- module(setlog_files,
          [ replace_file/2              % +File, +Text
          ]).

/** <module> Writing generated files
*/

%!  replace_file(+File, +Text:string) is det.
%
%   Writes Text as UTF-8.  If that fails, an existing File is left whole.

replace_file(File, Text) :-
    current_prolog_flag(pid, Process),
    format(atom(Partial), "~w.~d.partial", [File, Process]),
    catch(( setup_call_cleanup(open(Partial, write, Out, [encoding(utf8)]),
                               write(Out, Text),
                               close(Out)),
            rename_file(Partial, File)
          ),
          Error,
          ( ignore(( exists_file(Partial), delete_file(Partial) )),
            throw(Error)
          )).
