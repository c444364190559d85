-- A declaration without `always` speaks of the first state only.
declaration: topLevel[A]
declaration: one var(S)
declaration: var(S) in A
fact: always (all x with x is one var(S) | some x & Int + A)
check staysOne: always some var(S)
check staysFinite: always num(0) =< #var(S)
