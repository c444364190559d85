// On stored relations, pred/totalOrder needs a first atom, and does not mind steps that come from outside.
sig Thing {}
sig Item extends Thing {}
one sig Shelf { front: set Item, beside: Thing -> Thing }
check { no Item and no Shelf.beside implies pred/totalOrder[Item, Shelf.front, Shelf.beside] }
check { pred/totalOrder[Item, Shelf.front, Shelf.beside] implies Shelf.beside.Item in Item }
