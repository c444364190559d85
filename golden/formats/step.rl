check shared: forall x : x Phi(A) x : exists w :: x R w and x S w
