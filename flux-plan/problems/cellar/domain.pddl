; A plumber looks for a leak in a dark cellar. Some rooms are flooded and must not be entered, and
; a room is damp if it lies next to one of those.
(define (domain cellar)
  (:requirements :typing :negative-preconditions :conditional-effects :contingent)
  (:types room pipe)
  (:predicates
    (at ?r - room) (door ?a ?b - room) (flooded ?r - room) (damp ?r - room)
    (runs-through ?p - pipe ?r - room) (leaks ?p - pipe)
    (gauge-in ?r - room) (fed ?p - pipe) (pressure-drops))

  (:action walk
    :parameters (?from ?to - room)
    :precondition (and (at ?from) (or (door ?from ?to) (door ?to ?from)) (not (flooded ?to)))
    :effect (and (not (at ?from)) (at ?to)))

  (:action feel-wall
    :parameters (?r - room)
    :precondition (at ?r)
    :observe (damp ?r))

  ; Puts one pipe under pressure, and watches the gauge.
  (:action test
    :parameters (?p - pipe ?r - room)
    :precondition (and (at ?r) (gauge-in ?r) (fed ?p))
    :effect (and (not (pressure-drops)) (when (leaks ?p) (pressure-drops)))
    :observe (pressure-drops))

  (:action mend
    :parameters (?p - pipe ?r - room)
    :precondition (and (at ?r) (runs-through ?p ?r) (leaks ?p))
    :effect (not (leaks ?p))))
