-- Keys open doors. The first assertion is true. The second is false, and `rwx prove` shows why.

sig Door {}
sig Key { opens: some Door }
sig Person { holds: set Key }

fact KeysAreNotShared { all k: Key | lone holds.k }

assert HoldersGetIn { all p: Person | some p.holds implies some p.holds.opens }
assert DoorsArePrivate { all d: Door | lone holds.opens.d }

check HoldersGetIn
check DoorsArePrivate
