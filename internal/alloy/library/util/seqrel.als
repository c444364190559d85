// Sequences as relations from ordered index atoms. A full sequence loses what does not fit.
module util/seqrel[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

pred isSeq[q: SeqIdx -> elem] {
  q in SeqIdx -> lone elem
  ord/prevs[inds[q]] in inds[q]
}
pred isEmpty[q: SeqIdx -> elem] { no q }
pred hasDups[q: SeqIdx -> elem] { #inds[q] > #elems[q] }

fun inds[q: SeqIdx -> elem]: set SeqIdx { q.elem }
fun elems[q: SeqIdx -> elem]: set elem { q[SeqIdx] }
fun first[q: SeqIdx -> elem]: lone elem { firstIdx.q }
fun last[q: SeqIdx -> elem]: lone elem { lastIdx[q].q }

fun lastIdx[q: SeqIdx -> elem]: lone SeqIdx { ord/max[inds[q]] }
fun afterLastIdx[q: SeqIdx -> elem]: lone SeqIdx { ord/min[SeqIdx - inds[q]] }
fun indsOf[q: SeqIdx -> elem, x: elem]: set SeqIdx { q.x }
fun idxOf[q: SeqIdx -> elem, x: elem]: lone SeqIdx { ord/min[q.x] }
fun lastIdxOf[q: SeqIdx -> elem, x: elem]: lone SeqIdx { ord/max[q.x] }

fun rest[q: SeqIdx -> elem]: SeqIdx -> elem { ord/next.q }
fun butlast[q: SeqIdx -> elem]: SeqIdx -> elem { (SeqIdx - lastIdx[q]) <: q }

fun setAt[q: SeqIdx -> elem, at: SeqIdx, x: elem]: SeqIdx -> elem { q ++ at -> x }
fun add[q: SeqIdx -> elem, x: elem]: SeqIdx -> elem { q ++ afterLastIdx[q] -> x }

fun insert[q: SeqIdx -> elem, at: SeqIdx, x: elem]: SeqIdx -> elem {
  let kept = ord/prevs[at] <: q, moved = (at + ord/nexts[at]) <: q | kept + at -> x + ord/prev.moved
}

fun delete[q: SeqIdx -> elem, at: SeqIdx]: SeqIdx -> elem {
  let kept = ord/prevs[at] <: q, moved = ord/nexts[at] <: q | kept + ord/next.moved
}

private fun position[at: SeqIdx]: Int { #ord/prevs[at] }

// As in the Analyzer's module, an empty front still takes up one index.
fun append[front, back: SeqIdx -> elem]: SeqIdx -> elem {
  let offset = position[lastIdx[front]] fun/add 1 |
    front + {new, old: SeqIdx | position[new] = position[old] fun/add offset}.back
}

fun subseq[q: SeqIdx -> elem, from, to: SeqIdx]: SeqIdx -> elem {
  {new: SeqIdx, old: SeqIdx - ord/nexts[to] | position[new] = position[old] fun/sub position[from]}.q
}
