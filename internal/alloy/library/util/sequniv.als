// Sequences declared with seq: relations from the indices 0, 1, … to elements. Writing seq opens this module.
module util/sequniv

open util/integer as ui

pred isSeq[q: Int -> univ] {
  q in seq/Int -> lone univ
  inds[q] in 0 + inds[q].fun/next
}
pred isEmpty[q: Int -> univ] { no q }
pred hasDups[q: Int -> univ] { #inds[q] > #elems[q] }

fun inds[q: Int -> univ]: set Int { q.univ }
fun elems[q: Int -> univ]: set Int.q { q[seq/Int] }
fun first[q: Int -> univ]: lone Int.q { 0.q }
fun last[q: Int -> univ]: lone Int.q { lastIdx[q].q }

fun lastIdx[q: Int -> univ]: lone Int { ui/max[inds[q]] }
// The first free index is 0 or follows a taken one. Saying so keeps the candidates finite.
fun afterLastIdx[q: Int -> univ]: lone Int { ui/min[seq/Int & (0 + inds[q].fun/next) - inds[q]] }
fun indsOf[q: Int -> univ, x: univ]: set Int { q.x }
fun idxOf[q: Int -> univ, x: univ]: lone Int { ui/min[q.x] }
fun lastIdxOf[q: Int -> univ, x: univ]: lone Int { ui/max[q.x] }

fun rest[q: Int -> univ]: q { seq/Int <: fun/next.q }
fun butlast[q: Int -> univ]: q { (seq/Int - lastIdx[q]) <: q }

fun setAt[q: Int -> univ, at: Int, x: univ]: q + seq/Int -> x { q ++ at -> x }
fun add[q: Int -> univ, x: univ]: q + seq/Int -> x { q ++ afterLastIdx[q] -> x }

fun insert[q: Int -> univ, at: Int, x: univ]: q + seq/Int -> x {
  let kept = ui/prevs[at] <: q, moved = (at + ui/nexts[at]) <: q |
    seq/Int <: (kept + at -> x + ~fun/next.moved)
}

fun delete[q: Int -> univ, at: Int]: q {
  let kept = ui/prevs[at] <: q, moved = ui/nexts[at] <: q | kept + fun/next.moved
}

fun append[front, back: Int -> univ]: front + back {
  let offset = lastIdx[front] fun/add 1 |
    some front implies front + {new, old: seq/Int | new = ui/plus[old, offset]}.back else back
}

fun subseq[q: Int -> univ, from, to: Int]: q {
  {new: seq/Int, old: seq/Int - ui/nexts[to] | new = ui/minus[old, from]}.q
}
