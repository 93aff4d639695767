% Takeuchi's function, tabled by a rule.
:- include(harness).
:- chr_constraint tak(+int, +int, +int, ?int).

tabled  @ tak(X, Y, Z, A) \ tak(X, Y, Z, B) <=> A = B.
base    @ tak(X, Y, Z, A) ==> X =< Y | A = Z.
recurse @ tak(X, Y, Z, A) ==> X > Y |
          X1 is X - 1, Y1 is Y - 1, Z1 is Z - 1,
          tak(X1, Y, Z, P), tak(Y1, Z, X, Q), tak(Z1, X, Y, R), tak(P, Q, R, A).

run(Size, Answer) :- Y is Size * 9 // 10, Z is Size * 81 // 100, tak(Size, Y, Z, Answer).
