(define (problem fever)
  (:domain ward)
  (:objects rod coil sphere comma - germ red green blue - drug)
  (:init
    (alive) (sample) (visible rod) (visible coil)
    (cures red rod) (cures green coil) (cures blue sphere) (cures blue comma)
    (oneof (has rod) (has coil) (has sphere) (has comma)))
  (:goal (and (alive) (forall (?g - germ) (not (has ?g))))))
