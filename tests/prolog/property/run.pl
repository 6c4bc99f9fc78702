/*  The property test, for as long as you like.

        PROPERTY_SEED=1 PROPERTY_GOALS=200000 PROPERTY_MACHINES=2000 \
            swipl -f none --no-packs -p library=prolog -g main -t halt tests/prolog/property/run.pl

    A seed gives four goals and one machine, so PROPERTY_GOALS=4 or PROPERTY_MACHINES=1 repeats what was
    printed for it. To test another checkout, give its prolog folder as the library.

        PROPERTY_LIMIT=1        the seconds after which a goal is undecided
        PROPERTY_SHOW=time_out  prints what is undecided for that reason of the tally
        PROPERTY_THEME=types    keeps the goals to one of the themes in cases.pl
*/
:- module(property_run, [main/0, run_properties/3]).
:- use_module(goals).
:- use_module(machines).
:- use_module(tally).

main :-
    setting('PROPERTY_SEED', 1, Seed),
    setting('PROPERTY_GOALS', 4000, Goals),
    setting('PROPERTY_MACHINES', 40, Machines),
    run_properties(Seed, Goals, Machines),
    nl,
    print_tally,
    counted(disagreements, Disagreements),
    format("~d disagreements~n", [Disagreements]),
    (   Disagreements =:= 0 -> true ; halt(1) ).

setting(Name, Default, Number) :-
    (   getenv(Name, Text) -> atom_number(Text, Number) ; Number = Default ).

run_properties(First, Goals, Machines) :-
    reset_tally,
    load_lazy_parts,
    Cases is (Goals + 3) // 4,
    for_seeds(First, Cases, check_case),
    for_seeds(First, Machines, check_machine).

% A limit that struck while a file was being autoloaded would leave it half loaded.
load_lazy_parts :-
    set_prolog_flag(autoload, false),
    set_prolog_flag(autoload, true).

for_seeds(First, Count, Check) :-
    Last is First + Count - 1,
    forall(between(First, Last, Seed),
           (   call(Check, Seed) -> true ; throw(error(assertion_failed(call(Check, Seed)), _)) )).
