% Merge sort: the result is a chain of arrows from each number to the next.
:- include(harness).
:- chr_constraint chain(+int, +int), arrow(+int, +int).

order @ arrow(A, B) \ arrow(A, C) <=> A < B, B < C | arrow(B, C).
merge @ chain(Rank, A), chain(Rank, B) <=> A < B | Next is Rank + 1, chain(Next, A), arrow(A, B).

run(Size, Answer) :-
    numbers(Size, 1),
    aggregate_all(sum(A xor B), find_chr_constraint(arrow(A, B)), Answer).

numbers(0, _) :- !.
numbers(Count, X) :-
    chain(0, X),
    Left is Count - 1, Next is (1103515245 * X + 12345) mod 2147483648, numbers(Left, Next).
