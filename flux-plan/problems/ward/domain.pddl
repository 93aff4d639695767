; A wrong drug kills, and nothing in a precondition says so. There is one sample to test.
(define (domain ward)
  (:types germ drug - thing)
  (:predicates (has ?g - germ) (cures ?d - drug ?g - germ) (grown ?g - germ) (visible ?g - germ)
               (sample) (alive))
  (:action incubate
    :precondition (sample)
    :effect (and (not (sample)) (forall (?g - germ) (when (has ?g) (grown ?g)))))
  (:action inspect
    :parameters (?g - germ)
    :precondition (visible ?g)
    :observe (grown ?g))
  (:action give
    :parameters (?d - drug)
    :effect (and
      (forall (?g - germ) (when (cures ?d ?g) (not (has ?g))))
      (when (not (exists (?g - germ) (and (has ?g) (cures ?d ?g)))) (not (alive))))))
