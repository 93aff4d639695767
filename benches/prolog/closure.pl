% The transitive closure of a chain of edges.
:- include(harness).
:- chr_constraint edge(+int, +int), path(+int, +int).

duplicate @ path(X, Y) \ path(X, Y) <=> true.
base      @ edge(X, Y) ==> path(X, Y).
step      @ edge(X, Y), path(Y, Z) ==> path(X, Z).

run(Size, Answer) :- edges(0, Size), aggregate_all(count, find_chr_constraint(path(_, _)), Answer).

edges(Size, Size) :- !.
edges(X, Size) :- Y is X + 1, edge(X, Y), edges(Y, Size).
