; A trap for agents that act first and look later. A chute cannot be climbed, and only the sign at
; the top says which of the lower rooms has the prize.
(define (domain vault)
  (:types room)
  (:predicates (at ?r - room) (chute ?a ?b - room) (corridor ?a ?b - room) (sign ?r - room)
               (prize ?r - room) (rich))
  (:action slide
    :parameters (?a ?b - room)
    :precondition (and (at ?a) (chute ?a ?b))
    :effect (and (not (at ?a)) (at ?b)))
  (:action walk
    :parameters (?a ?b - room)
    :precondition (and (at ?a) (or (corridor ?a ?b) (corridor ?b ?a)))
    :effect (and (not (at ?a)) (at ?b)))
  (:action read-sign
    :parameters (?here ?about - room)
    :precondition (and (at ?here) (sign ?here))
    :observe (prize ?about))
  (:action look
    :parameters (?r - room)
    :precondition (at ?r)
    :observe (prize ?r))
  (:action take
    :parameters (?r - room)
    :precondition (and (at ?r) (prize ?r))
    :effect (rich)))
