sig A { r: set A }
check Plain { r.r in A -> A }
check Nested { some s: set A | all t: set A | t in s }
