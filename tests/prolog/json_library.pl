% The JSON library, which moved in SWI-Prolog 10.
:- module(json_library, []).
:- if(exists_source(library(json))).
:- reexport(library(json)).
:- else.
:- reexport(library(http/json)).
:- endif.
