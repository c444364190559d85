// An initial segment of the natural numbers, as ordered atoms. A result beyond it is none.
module util/natural

private open util/ordering[Natural] as ord

sig Natural {}
one sig Zero in Natural {}
lone sig One in Natural {}

fact firstNumbers {
  Zero = ord/first
  Zero.(ord/next) in One
}

private fun value[n: Natural]: Int { #ord/prevs[n] }

fun inc[n: Natural]: lone Natural { n.(ord/next) }
fun dec[n: Natural]: lone Natural { n.(ord/prev) }

fun add[m, n: Natural]: lone Natural { {k: Natural | value[k] = value[m] fun/add value[n]} }
fun sub[m, n: Natural]: lone Natural { {k: Natural | value[m] = value[k] fun/add value[n]} }
fun mul[m, n: Natural]: lone Natural { {k: Natural | value[k] = value[m] fun/mul value[n]} }
fun div[m, n: Natural]: lone Natural { {k: Natural | value[m] = value[k] fun/mul value[n]} }

pred lt[m, n: Natural] { ord/lt[m, n] }
pred gt[m, n: Natural] { ord/gt[m, n] }
pred lte[m, n: Natural] { ord/lte[m, n] }
pred gte[m, n: Natural] { ord/gte[m, n] }

fun min[among: set Natural]: lone Natural { ord/min[among] }
fun max[among: set Natural]: lone Natural { ord/max[among] }
