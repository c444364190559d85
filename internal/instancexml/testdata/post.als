open util/ordering[Box]

abstract sig Mail { weight: one Int }
sig Letter extends Mail {}
one sig Parcel extends Mail { label: one String }
sig Box { var holds: set Mail }
var sig Late in Mail {}

fact { all m: Mail | lone holds.m }

check lateMailStays { always all m: Late | after some holds.m }
check labelled { Parcel.label = "<fragile> & \"heavy\"" }
