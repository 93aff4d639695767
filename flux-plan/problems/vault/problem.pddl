(define (problem three-chutes)
  (:domain vault)
  (:objects top hall gallery library office landing left middle right - room)
  (:init
    (at top) (sign office)
    (corridor top hall) (corridor hall gallery) (corridor gallery library) (corridor library office)
    (chute top landing) (chute landing left) (chute landing middle) (chute landing right)
    (oneof (prize left) (prize middle) (prize right)))
  (:goal (rich)))
