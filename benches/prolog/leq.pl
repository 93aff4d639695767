% A partial order, told a cycle of variables.
:- include(harness).
:- chr_constraint leq(?any, ?any).

reflexive     @ leq(X, X) <=> true.
antisymmetric @ leq(X, Y), leq(Y, X) <=> X = Y.
idempotent    @ leq(X, Y) \ leq(X, Y) <=> true.
transitive    @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).

run(Size, Answer) :-
    length(Variables, Size), Variables = [First|Rest],
    chain(Rest, First, First),
    include(==(First), Variables, Equal), length(Equal, Answer).

chain([], Last, First) :- leq(Last, First).
chain([Y|Rest], X, First) :- leq(X, Y), chain(Rest, Y, First).
