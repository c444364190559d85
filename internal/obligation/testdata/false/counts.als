// A law that speaks of two sums must not bind, for the first, a variable that the second depends on.
sig Town { road, rail: set Town }
fact { all x: Town | x not in x.rail }
fact { all x: Town | #x.rail >= 0 }
check { all t: Town | #t.rail <= #road }
check { #{x: Town | #x.rail > #road} = 0 }
