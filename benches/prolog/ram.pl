% A register machine. prog(Label, Next, Op, B, A) is an instruction; only the counter is active.
:- include(harness).
:- chr_type op ---> add ; sub ; mul ; div ; copy ; load ; store ; set ; jump ; jump_if_zero ; halt.
:- chr_constraint mem(+int, +int), prog(+int, +int, +op, +int, +int), counter(+int).

add    @ prog(L, Next, add, B, A) # passive, mem(B, Y) # passive \ mem(A, X) # passive, counter(L)
         <=> Z is X + Y, mem(A, Z), counter(Next).
sub    @ prog(L, Next, sub, B, A) # passive, mem(B, Y) # passive \ mem(A, X) # passive, counter(L)
         <=> Z is X - Y, mem(A, Z), counter(Next).
mul    @ prog(L, Next, mul, B, A) # passive, mem(B, Y) # passive \ mem(A, X) # passive, counter(L)
         <=> Z is X * Y, mem(A, Z), counter(Next).
div    @ prog(L, Next, div, B, A) # passive, mem(B, Y) # passive \ mem(A, X) # passive, counter(L)
         <=> Z is X // Y, mem(A, Z), counter(Next).
copy   @ prog(L, Next, copy, B, A) # passive, mem(B, Y) # passive \ mem(A, _) # passive, counter(L)
         <=> mem(A, Y), counter(Next).
load   @ prog(L, Next, load, B, A) # passive, mem(B, C) # passive, mem(C, Y) # passive
         \ mem(A, _) # passive, counter(L)
         <=> mem(A, Y), counter(Next).
save   @ prog(L, Next, store, B, A) # passive, mem(B, Y) # passive, mem(A, C) # passive
         \ mem(C, _) # passive, counter(L)
         <=> mem(C, Y), counter(Next).
set    @ prog(L, Next, set, B, A) # passive \ mem(A, _) # passive, counter(L)
         <=> mem(A, B), counter(Next).
jump   @ prog(L, _, jump, _, A) # passive \ counter(L) <=> counter(A).
branch @ prog(L, _, jump_if_zero, B, A) # passive, mem(B, 0) # passive \ counter(L) <=> counter(A).
pass   @ prog(L, Next, jump_if_zero, B, _) # passive, mem(B, Y) # passive \ counter(L)
         <=> Y =\= 0 | counter(Next).
halt   @ prog(L, _, halt, _, _) # passive \ counter(L) <=> true.

run(Size, Answer) :-
    mem(1, 1), mem(2, Size), mem(3, 0),
    prog(1, 2, add, 1, 3), prog(2, 3, sub, 1, 2), prog(3, 1, jump_if_zero, 2, 4), prog(4, 0, halt, 0, 0),
    counter(1),
    find_chr_constraint(mem(3, Answer)).
