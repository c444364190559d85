// Arithmetic and order on integers. Every module opens this one.
module util/integer

fun plus[i, j: Int]: Int { i fun/add j }
fun add[i, j: Int]: Int { i fun/add j }
fun minus[i, j: Int]: Int { i fun/sub j }
fun sub[i, j: Int]: Int { i fun/sub j }
fun mul[i, j: Int]: Int { i fun/mul j }
fun div[i, j: Int]: Int { i fun/div j }
fun rem[i, j: Int]: Int { i fun/rem j }
fun negate[i: Int]: Int { 0 fun/sub i }
fun signum[i: Int]: Int { i < 0 implies 0 fun/sub 1 else i > 0 implies 1 else 0 }

pred eq[i, j: Int] { sum i = sum j }
pred lt[i, j: Int] { i < j }
pred gt[i, j: Int] { i > j }
pred lte[i, j: Int] { i <= j }
pred gte[i, j: Int] { i >= j }

// Unlike the other tests, zero compares sets: it does not hold of none.
pred zero[i: Int] { i = 0 }
pred pos[i: Int] { i > 0 }
pred neg[i: Int] { i < 0 }
pred nonneg[i: Int] { i >= 0 }
pred nonpos[i: Int] { i <= 0 }

fun smaller[i, j: Int]: Int { i < j implies sum i else sum j }
fun larger[i, j: Int]: Int { i < j implies sum j else sum i }

fun min: one Int { fun/min }
fun max: one Int { fun/max }
fun next: Int -> Int { fun/next }
fun prev: Int -> Int { ~fun/next }

// These compare, since provers know more about < than about a closure of next.
fun nexts[from: Int]: set Int { {j: Int | some i: from & Int | i < j} }
fun prevs[from: Int]: set Int { {j: Int | some i: from & Int | j < i} }
fun min[among: set Int]: lone Int { among - nexts[among] }
fun max[among: set Int]: lone Int { among - prevs[among] }

// The position of an atom in an order is the number of atoms before it.
fun elem2int[x: univ, order: univ -> univ]: lone Int { #(^order.x) }
fun int2elem[i: Int, order: univ -> univ, among: set univ]: lone among { {x: among | #(^order.x) = sum i} }
