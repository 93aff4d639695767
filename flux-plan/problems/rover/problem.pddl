(define (problem crater)
  (:domain rover)
  (:objects x y - axis l1 l2 l3 l4 l5 - line)
  (:init
    (next l1 l2) (next l2 l3) (next l3 l4) (next l4 l5)
    (oneof (on x l1) (on x l2) (on x l3) (on x l4) (on x l5))
    (oneof (on y l1) (on y l2) (on y l3) (on y l4) (on y l5)))
  (:goal (and (on x l3) (on y l2))))
