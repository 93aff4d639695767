; A rover with no sensor and no idea where it is. Driving into the rim leaves it where it was.
(define (domain rover)
  (:types line axis)
  (:predicates (on ?a - axis ?l - line) (next ?l ?m - line))
  (:action up
    :parameters (?a - axis)
    :effect (forall (?l ?m - line)
      (when (and (on ?a ?l) (next ?l ?m)) (and (not (on ?a ?l)) (on ?a ?m)))))
  (:action down
    :parameters (?a - axis)
    :effect (forall (?l ?m - line)
      (when (and (on ?a ?l) (next ?m ?l)) (and (not (on ?a ?l)) (on ?a ?m))))))
