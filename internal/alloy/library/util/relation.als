// Properties of a binary relation. Those that take a set say nothing about atoms outside it.
module util/relation

fun dom[r: univ -> univ]: set r.univ { r.univ }
fun ran[r: univ -> univ]: set univ.r { univ.r }

pred total[r: univ -> univ, sources: set univ] { all a: sources | some a.r }
pred functional[r: univ -> univ, sources: set univ] { all a: sources | lone a.r }
pred function[r: univ -> univ, sources: set univ] { all a: sources | one a.r }

pred surjective[r: univ -> univ, targets: set univ] { all b: targets | some r.b }
pred injective[r: univ -> univ, targets: set univ] { all b: targets | lone r.b }
pred bijective[r: univ -> univ, targets: set univ] { all b: targets | one r.b }

pred bijection[r: univ -> univ, sources, targets: set univ] {
  function[r, sources]
  bijective[r, targets]
}

pred irreflexive[r: univ -> univ] { no r & iden }
pred symmetric[r: univ -> univ] { ~r in r }
pred antisymmetric[r: univ -> univ] { r & ~r in iden }
pred transitive[r: univ -> univ] { r.r in r }

// Under a prime, atoms may hold some that are not yet in univ. As iden lacks them, they need no loop.
pred reflexive[r: univ -> univ, atoms: set univ] { all a: atoms & univ | a -> a in r }
pred acyclic[r: univ -> univ, atoms: set univ] { no a: atoms | a in a.^r }
pred complete[r: univ -> univ, atoms: set univ] { all a, b: atoms | a = b or a -> b in r or b -> a in r }

pred preorder[r: univ -> univ, atoms: set univ] { reflexive[r, atoms] and transitive[r] }
pred equivalence[r: univ -> univ, atoms: set univ] { preorder[r, atoms] and symmetric[r] }
pred partialOrder[r: univ -> univ, atoms: set univ] { preorder[r, atoms] and antisymmetric[r] }
pred totalOrder[r: univ -> univ, atoms: set univ] { partialOrder[r, atoms] and complete[r, atoms] }
