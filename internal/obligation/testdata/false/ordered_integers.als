// The laws of a finite order speak of atoms of signatures, which integers are not.
sig Slot in Int {}
one sig Plan { start: set Slot, step: Slot -> Slot }
fact { pred/totalOrder[Slot, Plan.start, Plan.step] }
check { no Slot }
