sig Item { label: lone String }
sig List { items: seq Item }

check holdsAddIsLast { all l: List, i: Item | l.items.add[i].last = i }
check holdsRestShifts { all l: List | l.items.rest.first = l.items[1] }
check holdsRestShrinks { all l: List | some l.items implies #l.items.rest = minus[#l.items, 1] }
check holdsButLastUndoesAdd { all l: List, i: Item | l.items.add[i].butlast = l.items }
check holdsElems { all l: List, i: Item | l.items.add[i].elems = l.items.elems + i }
check holdsInsert { all l: List, i: Item | l.items.insert[0, i].first = i }
check holdsSetAt { all l: List, i: Item, k: l.items.inds | l.items.setAt[k, i][k] = i }
check holdsAppendKeepsFront { all l, m: List | l.items in l.items.append[m.items] }
check holdsFewerElems { all l: List | #l.items.elems <= #l.items }
check holdsEmpty { all l: List | l.items.isEmpty iff #l.items = 0 }
check holdsAnySequence { all q: seq Item | some q implies some q.first }
check holdsLabels { all i: Item | i.label = "a" implies i.label != "b" }
check failsNoDups { all l: List | not l.items.hasDups }
check failsShort { all l: List | #l.items < 7 }
check failsAppendCommutes { all l, m: List | l.items.append[m.items] = m.items.append[l.items] }
check failsDeleteKeepsElems { all l: List | l.items.delete[0].elems = l.items.elems }
check failsSubsequence { all l: List | l.items.subseq[1, 2] in l.items }
check failsIndexOf { all l: List, i: Item | l.items.idxOf[i] = l.items.lastIdxOf[i] }
check failsAnySequence { all q: seq Item | q.first = q.last }
check failsLabel { all i: Item | i.label in "a" }
