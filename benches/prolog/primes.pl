% The sieve: a prime removes its multiples.
:- include(harness).
:- chr_constraint candidate(+int), prime(+int).

stop     @ candidate(1) <=> true.
generate @ candidate(N) <=> M is N - 1, candidate(M), prime(N).
sift     @ prime(I) \ prime(J) <=> J mod I =:= 0 | true.

run(Size, Answer) :- candidate(Size), aggregate_all(count, find_chr_constraint(prime(_)), Answer).
