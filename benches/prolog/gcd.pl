% Euclid's algorithm by subtraction.
:- include(harness).
:- chr_constraint gcd(+int).

zero     @ gcd(0) <=> true.
subtract @ gcd(N) \ gcd(M) <=> N =< M | L is M - N, gcd(L).

run(Size, Answer) :- gcd(5), gcd(Size), find_chr_constraint(gcd(Answer)).
