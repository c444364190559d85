-- One of each construct that the examples lack.
abstract sig Part { fits: set Part, wires: Part -> lone Part }
sig Bolt, Nut extends Part {}
sig Spare in Part {}

fun near [p: Part]: set Part { { q: Part | q in p.fits or p in q.fits } }

assert Override { fits ++ ~fits in fits + ~fits }
assert Restriction { Bolt <: fits :> Nut in fits - iden }
assert Conditional { all p: Part | (p in Spare implies near[p] else p.wires[p]) in Part }
assert Subsets { all s: set Part | s.fits in Part.fits }
