-- Folders form a tree under one root. No scope covers every depth, so the proofs need induction.

sig Folder { parent: lone Folder }
one sig Root extends Folder {}

fact RootIsTop { no Root.parent }
fact AllReachRoot { all f: Folder | Root in f.*parent }

assert OthersHaveParents { all f: Folder - Root | one f.parent }
assert NoCycle { no f: Folder | f in f.^parent }

check OthersHaveParents
check NoCycle
