// A total order on a signature, which it makes non-empty.
module util/ordering[exactly elem]

// Instance files refer to this signature and its fields by these names.
private one sig Ord { First: set elem, Next: elem -> elem }

fact total { one Ord.First and pred/totalOrder[elem, Ord.First, Ord.Next] }

fun first: one elem { Ord.First }
fun last: one elem { elem - Ord.Next.elem }
fun next: elem -> elem { Ord.Next }
fun prev: elem -> elem { ~(Ord.Next) }

fun nexts[x: elem]: set elem { x.^this/next }
fun prevs[x: elem]: set elem { ^this/next.x }

pred lt[x, y: elem] { x in this/prevs[y] }
pred gt[x, y: elem] { x in this/nexts[y] }
pred lte[x, y: elem] { x = y or this/lt[x, y] }
pred gte[x, y: elem] { x = y or this/gt[x, y] }

fun smaller[x, y: elem]: elem { this/lt[x, y] implies x else y }
fun larger[x, y: elem]: elem { this/lt[x, y] implies y else x }

fun min[xs: set elem]: lone elem { xs - this/nexts[xs] }
fun max[xs: set elem]: lone elem { xs - this/prevs[xs] }
