// Each package is shipped with a bundle of all that it depends on.
sig Package { needs: set Package, bundle: set Package }

fact Complete { all p: Package | p.needs + p.needs.bundle in p.bundle }
fact NotInItself { no p: Package | p in p.bundle }

// Alone this is unknown: induction on the path gets nowhere when both its ends are one package.
check NoCycle { no p: Package | p in p.^needs }

// The helper frees the ends. Once it is proved, it is a lemma for the check above.
assert Bundled { all p: Package | p.^needs in p.bundle }
