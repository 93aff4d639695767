% Fibonacci numbers bottom-up, keeping only the last two.
:- include(harness).
:- chr_constraint upto(+int), fib(+int, +int).

start @ upto(_) ==> fib(0, 1), fib(1, 1).
next  @ upto(Max), fib(N2, M2) \ fib(N1, M1) <=> N2 =:= N1 + 1, N2 < Max |
        N is N2 + 1, M is (M1 + M2) mod 1000000007, fib(N, M).

run(Size, Answer) :- upto(Size), find_chr_constraint(fib(Size, Answer)).
