% Every way to place N queens, row by row.
:- include(harness).
:- chr_constraint place(+int, +int), queen(+int, +int).

attack @ queen(R1, C1), queen(R2, C2) # passive ==> ( C1 =:= C2 ; R1 - R2 =:= abs(C1 - C2) ) | fail.
done   @ place(Row, N) <=> Row > N | true.
pick   @ place(Row, N) <=> between(1, N, Column), queen(Row, Column), Next is Row + 1, place(Next, N).

run(Size, Answer) :- aggregate_all(count, place(1, Size), Answer).
