% Shared by the twins: `swipl -O WORKLOAD.pl SIZE` calls run(SIZE, Answer) and prints one JSON object.
:- use_module(library(chr)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- initialization(main, main).

main([Argument]) :-
    atom_number(Argument, Size),
    statistics(cputime, Start),
    run(Size, Answer),
    statistics(cputime, End),
    Seconds is End - Start,
    format('{"answer": ~d, "seconds": ~6f}~n', [Answer, Seconds]).
