:- module(bench_cactus, [write_cactus/4]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(sgml_write)).

/** <module> A cactus plot: how many goals each solver decides within a given time
*/

% The plotting area, in a picture of 720 by 420.
area(64, 590, 48, 364).                 % left, right, top, bottom
least_power(-3).                        % the time axis starts at a microsecond

%!  write_cactus(+File, +Series:list(pair), +Goals:positive_integer, +TimeoutMs) is det.
%
%   Series has Name-Times for each solver, with the milliseconds of each goal it decided.

write_cactus(File, Series, Goals, Timeout) :-
    Scale = scale(Goals, Timeout),
    findall(Element, element(Series, Scale, Element), Elements),
    Svg = element(svg,
                  [ xmlns='http://www.w3.org/2000/svg', viewBox='0 0 720 420', width=720, height=420,
                    'font-family'='sans-serif', 'font-size'=13
                  ],
                  Elements),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       ( xml_write(Out, Svg, []), nl(Out) ),
                       close(Out)).

element(_, _, element(rect, [width=720, height=420, fill=white], [])).
element(_, scale(Goals, _), Title) :-
    area(Left, _, _, _),
    text(Left, 28, ['font-size'=16, 'font-weight'=bold], "Goals decided within a time, of ~D"-[Goals], Title).
element(_, _, Caption) :-
    area(Left, Right, _, Bottom),
    text((Left + Right) / 2, Bottom + 44, ['text-anchor'=middle], "CPU time for each goal"-[], Caption).
element(_, Scale, Element) :-
    time_tick(Scale, Ms, Label),
    time_x(Scale, Ms, X),
    area(_, _, Top, Bottom),
    (   grid_line(X, Top, X, Bottom, Element)
    ;   text(X, Bottom + 20, ['text-anchor'=middle], Label, Element)
    ).
element(_, Scale, Element) :-
    count_tick(Scale, Count),
    count_y(Scale, Count, Y),
    area(Left, Right, _, _),
    (   grid_line(Left, Y, Right, Y, Element)
    ;   text(Left - 8, Y + 4, ['text-anchor'=end], "~D"-[Count], Element)
    ).
element(Series, Scale, Element) :-
    nth0(Index, Series, Name-Times),
    nth0(Index, ['#0b62a4', '#c2570c'], Colour),
    area(_, Right, Top, _),
    (   curve(Scale, Times, Points),
        Element = element(polyline, [points=Points, fill=none, stroke=Colour, 'stroke-width'=2.5], [])
    ;   length(Times, Decided),
        text(Right + 8, Top + 4 + 20 * Index, [fill=Colour], "~w: ~D"-[Name, Decided], Element)
    ).

time_tick(scale(_, Timeout), Ms, Label) :-
    least_power(Least),
    Most is floor(log10(Timeout)),
    between(Least, Most, Power),
    Ms is 10.0 ** Power,
    Number is 10 ^ (Power mod 3),
    (   Power < 0
    ->  Label = "~d \u00B5s"-[Number]
    ;   Power < 3
    ->  Label = "~d ms"-[Number]
    ;   Seconds is 10 ^ (Power - 3),
        Label = "~d s"-[Seconds]
    ).

count_tick(scale(Goals, _), Count) :-
    once(( between(0, inf, Power), member(Digit, [1, 2, 5]), Step is Digit * 10 ^ Power, Goals =< 8 * Step )),
    Last is Goals // Step,
    between(0, Last, Index),
    Count is Index * Step.

time_x(scale(_, Timeout), Ms, X) :-
    area(Left, Right, _, _),
    least_power(Least),
    Power is log10(min(Timeout, max(Ms, 10.0 ** Least))),
    X is round(Left + (Right - Left) * (Power - Least) / (log10(Timeout) - Least)).

count_y(scale(Goals, _), Count, Y) :-
    area(_, _, Top, Bottom),
    Y is round(Bottom - (Bottom - Top) * Count / Goals).

% A staircase, without the steps that are smaller than a pixel.
curve(Scale, Times, Points) :-
    msort(Times, Sorted),
    length(Sorted, Decided),
    Scale = scale(_, Timeout),
    findall(Point,
            ( (   nth1(After, Sorted, Ms),
                  ( Count is After - 1 ; Count = After )
              ;   Ms = Timeout,
                  Count = Decided
              ),
              time_x(Scale, Ms, X),
              count_y(Scale, Count, Y),
              format(atom(Point), "~d,~d", [X, Y])
            ),
            All),
    list_to_set(All, Distinct),
    atomic_list_concat(Distinct, ' ', Points).

grid_line(X1, Y1, X2, Y2, element(line, [x1=X1, y1=Y1, x2=X2, y2=Y2, stroke='#dddddd'], [])).

text(X0, Y0, Attributes, Format-Arguments, element(text, [x=X, y=Y|Attributes], [Text])) :-
    X is round(X0),
    Y is round(Y0),
    format(atom(Text), Format, Arguments).
