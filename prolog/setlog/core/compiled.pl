:- module(setlog_compiled,
          [ compiled_files/3,           % +Source, -Code, -Checksum
            file_hash/2                 % +File, -Hash
          ]).

/** <module> Loading the code that `make` compiled, in place of its source

Compiled code is named by a hash of what it was made from, so an edited source finds none. Where there
is none, or it does not match its checksum, Prolog loads the source as usual.
*/

:- use_module(library, [library_file/1]).

%!  compiled_files(+Source:atom, -Code:atom, -Checksum:atom) is det.
%
%   The files that hold the compiled code of Source as it is now, and the hash of that code.

compiled_files(Source, Code, Checksum) :-
    context(Folder, Context),
    file_hash(Source, Text),
    variant_sha1(Context-Text, Name),
    atomic_list_concat([Folder, '/compiled/', Name, '.qlf'], Code),
    atom_concat(Code, '.sum', Checksum).

% Besides its text, the operators and the virtual machine decide what a source compiles to.
:- dynamic known_context/2.
:- volatile known_context/2.

context(Folder, Context) :-
    known_context(Folder, Context),
    !.
context(Folder, Operators-Machine) :-
    library_file(Library),
    file_directory_name(Library, Folder),
    atom_concat(Folder, '/../../../prolog/setlog/syntax/ops.pl', Path),
    absolute_file_name(Path, File),
    file_hash(File, Operators),
    current_prolog_flag(abi_version, Versions),
    get_dict(vmi, Versions, Machine),
    assertz(known_context(Folder, Operators-Machine)).

%!  file_hash(+File:atom, -Hash:atom) is det.

file_hash(File, Hash) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), stream_hash(In, Hash), close(In)).

% Peeking leaves the stream at its start, so the bytes that were checked are those that get loaded.
stream_hash(In, Hash) :-
    seek(In, 0, eof, Size),
    seek(In, 0, bof, _),
    peek_string(In, Size, Bytes),
    variant_sha1(Bytes, Hash).

% SWI-Prolog aborts on damaged code, hence the checksum.
open_compiled(Source, In) :-
    compiled_files(Source, Code, Checksum),
    setup_call_cleanup(open(Checksum, read, Sum, [type(binary)]), read_string(Sum, _, Expected), close(Sum)),
    open(Code, read, In, [type(binary)]),
    (   catch(stream_hash(In, Hash), error(_, _), fail),
        atom_string(Hash, Expected)
    ->  true
    ;   close(In),
        fail
    ).

:- multifile user:prolog_load_file/2.
:- dynamic user:prolog_load_file/2.

% load_files/2 would load a stream without the lock that keeps two threads from loading one file.
user:prolog_load_file(Module:Spec, Options) :-
    sub_atom(Module, 0, _, _, setlog),
    Spec \= library(_),
    memberchk(if(not_loaded), Options),
    '$compilation_mode'(database),
    current_predicate(system:'$mt_load_file'/4),
    source(Spec, Source),
    (   source_file(Source)
    ->  '$mt_load_file'(Source, Source, Module, Options)
    ;   setup_call_cleanup(catch(open_compiled(Source, In), error(_, _), fail),
                           '$mt_load_file'(Source, Source, Module, [stream(In), format(qlf)|Options]),
                           close(In))
    ).

% The search of absolute_file_name/3 takes longer than loading a small part.
source(Spec, Source) :-
    atom(Spec),
    \+ is_absolute_file_name(Spec),
    source_location(From, _),
    file_directory_name(From, Folder),
    atomic_list_concat([Folder, /, Spec, '.pl'], Path),
    absolute_file_name(Path, Source),
    exists_file(Source),
    !.
source(Spec, Source) :-
    absolute_file_name(Spec, Source, [file_type(prolog), access(read), file_errors(fail)]).
