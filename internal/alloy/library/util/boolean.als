// Truth values as atoms. The arguments may be any sets: isTrue and isFalse both hold of none.
module util/boolean

abstract sig Bool {}
one sig True, False extends Bool {}

pred isTrue[p: Bool] { p in True }
pred isFalse[p: Bool] { p in False }

fun Not[p: Bool]: Bool { Bool - p }
fun And[p, q: Bool]: Bool { isTrue[p + q] implies True else False }
fun Nor[p, q: Bool]: Bool { isFalse[p + q] implies True else False }
fun Or[p, q: Bool]: Bool { True in p + q implies True else False }
fun Nand[p, q: Bool]: Bool { False in p + q implies True else False }
fun Xor[p, q: Bool]: Bool { Bool in p + q implies True else False }
