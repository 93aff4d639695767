% Union-find with ranks and path compression.
:- include(harness).
:- chr_constraint make(+int), union(+int, +int), find(+int, ?int), link(+int, +int),
                  root(+dense_int, +int), arrow(+dense_int, +int).

make       @ make(A) <=> root(A, 0).
unite      @ union(A, B) <=> find(A, X), find(B, Y), link(X, Y).
find_node  @ arrow(A, B) # passive, find(A, X) <=> find(B, X), arrow(A, X).
find_root  @ root(A, _) # passive \ find(A, X) <=> X = A.
link_same  @ link(A, A) <=> true.
link_left  @ link(A, B), root(A, N) # passive, root(B, M) # passive <=> N >= M |
             arrow(B, A), Rank is max(N, M + 1), root(A, Rank).
link_right @ link(B, A), root(A, N) # passive, root(B, M) # passive <=> N >= M |
             arrow(B, A), Rank is max(N, M + 1), root(A, Rank).

run(Size, Answer) :-
    nodes(0, Size), unions(Size, Size, 1),
    aggregate_all(count, find_chr_constraint(root(_, _)), Answer).

nodes(Size, Size) :- !.
nodes(Node, Size) :- make(Node), Next is Node + 1, nodes(Next, Size).

unions(0, _, _) :- !.
unions(Count, Size, S0) :-
    S1 is 48271 * S0 mod 2147483647, S2 is 48271 * S1 mod 2147483647,
    A is S1 mod Size, B is S2 mod Size, union(A, B),
    Left is Count - 1, unions(Left, Size, S2).
