// Columns of a ternary relation. Each result is declared by its columns, so that it keeps their types.
module util/ternary

fun dom[t: univ -> univ -> univ]: set t.univ.univ { t.univ.univ }
fun mid[t: univ -> univ -> univ]: set univ.t.univ { univ.t.univ }
fun ran[t: univ -> univ -> univ]: set univ.(univ.t) { univ.(univ.t) }

fun select12[t: univ -> univ -> univ]: t.univ { t.univ }
fun select23[t: univ -> univ -> univ]: univ.t { univ.t }
fun select13[t: univ -> univ -> univ]: t.univ.univ -> univ.(univ.t) {
  {a: dom[t], c: ran[t] | some a.t.c}
}

fun flip12[t: univ -> univ -> univ]: univ.t.univ -> t.univ.univ -> univ.(univ.t) {
  {b: mid[t], a: dom[t], c: ran[t] | a -> b -> c in t}
}
fun flip13[t: univ -> univ -> univ]: univ.(univ.t) -> univ.t.univ -> t.univ.univ {
  {c: ran[t], b: mid[t], a: dom[t] | a -> b -> c in t}
}
fun flip23[t: univ -> univ -> univ]: t.univ.univ -> univ.(univ.t) -> univ.t.univ {
  {a: dom[t], c: ran[t], b: mid[t] | a -> b -> c in t}
}
