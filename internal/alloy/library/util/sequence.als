// Sequences as atoms. Not every sequence exists, so an operation is a predicate whose last argument is its result.
module util/sequence[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}
sig Seq { seqElems: SeqIdx -> lone elem }

fact noGaps { all q: Seq | ord/prevs[inds[q]] in inds[q] }
fact noCopies { all p, q: Seq | p.seqElems = q.seqElems implies p = q }

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

fun at[q: Seq, i: SeqIdx]: lone elem { q.seqElems[i] }
fun inds[q: Seq]: set SeqIdx { q.seqElems.elem }
fun elems[q: Seq]: set elem { q.seqElems[SeqIdx] }
fun first[q: Seq]: lone elem { at[q, firstIdx] }
fun last[q: Seq]: lone elem { at[q, lastIdx[q]] }

fun lastIdx[q: Seq]: lone SeqIdx { ord/max[inds[q]] }
fun afterLastIdx[q: Seq]: lone SeqIdx { ord/min[SeqIdx - inds[q]] }
fun indsOf[q: Seq, x: elem]: set SeqIdx { q.seqElems.x }
fun idxOf[q: Seq, x: elem]: lone SeqIdx { ord/min[indsOf[q, x]] }
fun lastIdxOf[q: Seq, x: elem]: lone SeqIdx { ord/max[indsOf[q, x]] }

pred isEmpty[q: Seq] { no q.seqElems }
pred hasDups[q: Seq] { #inds[q] > #elems[q] }
pred startsWith[q, prefix: Seq] { inds[prefix] <: q.seqElems = prefix.seqElems }

pred noDuplicates { no q: Seq | hasDups[q] }

private pred canGrowBy[q: Seq, additions: set elem] {
  some afterLastIdx[q] implies all x: additions | some longer: Seq | this/add[q, x, longer]
}

pred allExist {
  some q: Seq | isEmpty[q]
  all q: Seq | canGrowBy[q, elem]
}

pred allExistNoDuplicates {
  some q: Seq | isEmpty[q]
  noDuplicates
  all q: Seq | canGrowBy[q, elem - elems[q]]
}

pred rest[q, result: Seq] { some q.seqElems and result.seqElems = (ord/next).(q.seqElems) }

pred setAt[q: Seq, i: SeqIdx, x: elem, result: Seq] { result.seqElems = q.seqElems ++ i -> x }

pred add[q: Seq, x: elem, result: Seq] {
  startsWith[result, q]
  at[result, afterLastIdx[q]] = x
  #inds[result] = #inds[q] fun/add 1
}

pred insert[q: Seq, i: SeqIdx, x: elem, result: Seq] {
  ord/prevs[i] <: result.seqElems = ord/prevs[i] <: q.seqElems
  at[result, i] = x
  ord/nexts[i] <: result.seqElems = ord/nexts[i] <: (ord/prev).(q.seqElems)
  #inds[result] = #inds[q] fun/add 1
}

pred copy[source, target: Seq, start: SeqIdx] {
  all old: inds[source] | some new: SeqIdx {
    ord/gte[new, start]
    #(ord/prevs[new] - ord/prevs[start]) = #ord/prevs[old]
    at[target, new] = at[source, old]
  }
}

pred append[front, back, result: Seq] {
  startsWith[result, front]
  copy[back, result, afterLastIdx[front]]
  #inds[result] = #inds[front] fun/add #inds[back]
}

pred subseq[q, part: Seq, from, to: SeqIdx] {
  ord/lte[from, to]
  copy[part, q, from]
  #inds[part] = #(ord/prevs[to] + to - ord/prevs[from])
}
