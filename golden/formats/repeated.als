-- Each call doubles the formula. The output names what is repeated.
sig A { r: set A }
fun grow [s: set A]: set A { s.r + r.s }
check Grows { grow[grow[grow[grow[grow[A]]]]] in A }
