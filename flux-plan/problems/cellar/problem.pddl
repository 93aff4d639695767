; stairs  - pantry  - wine
;   |         |        |
; laundry - passage - coal
;   |         |        |
; tools   - boiler  - vault
(define (problem leak)
  (:domain cellar)
  (:objects stairs pantry wine laundry passage coal tools boiler vault - room
            hot cold drain - pipe)
  (:init
    (at stairs)
    (door stairs pantry) (door pantry wine) (door laundry passage) (door passage coal)
    (door tools boiler) (door boiler vault) (door stairs laundry) (door laundry tools)
    (door pantry passage) (door passage boiler) (door wine coal) (door coal vault)

    (oneof (flooded passage) (flooded wine) (flooded tools))
    (or (damp pantry) (not (flooded wine)))
    (or (damp pantry) (not (flooded passage)))
    (or (not (damp pantry)) (flooded wine) (flooded passage))
    (or (damp laundry) (not (flooded tools)))
    (or (damp laundry) (not (flooded passage)))
    (or (not (damp laundry)) (flooded tools) (flooded passage))

    (gauge-in boiler) (fed hot) (fed cold)
    (runs-through hot vault) (runs-through cold coal) (runs-through drain laundry)
    (oneof (leaks hot) (leaks cold) (leaks drain)))
  (:goal (and (forall (?p - pipe) (not (leaks ?p))) (at stairs))))
