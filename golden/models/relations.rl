-- Formulas can be written directly, with points or without.
fact symmetric: R~ <= R
fact transitive: forall x, y, z :: x R y and y R z => x R z

check reflexiveWhereDefined: forall x, y :: x R y => x R x
check idempotent: R ; R == R
