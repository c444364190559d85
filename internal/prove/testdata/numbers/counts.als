abstract sig Pet { owner: lone Person, friends: set Pet }
sig Cat, Dog extends Pet {}
sig Person { favourite: one Pet }
sig Sick in Pet {}

check holdsPartsAdd { #Pet = plus[#Cat, #Dog] }
check holdsConstantsAdd { #Cat = 2 and #Dog = 3 implies #Pet = 5 }
check holdsLargeConstants { #Cat > 1000 implies #Pet > 999 }
check holdsSubsetIsSmaller { #Sick <= #Pet and (#Sick = #Pet implies Sick = Pet) }
check holdsOneMore { all p: Pet - Sick | #(Sick + p) = plus[#Sick, 1] }
check holdsOneFewer { all p: Sick | #(Sick - p) = minus[#Sick, 1] }
check holdsImageIsSmaller { #Person.favourite <= #Person }
check holdsInjection { (all p: Pet | lone favourite.p) implies #Person <= #Pet }
check holdsMajoritiesMeet { all s, t: set Pet | mul[2, #s] > #Pet and mul[2, #t] > #Pet implies some s & t }
check holdsCountOfSubset { all s: set Pet | #s > 2 implies #Pet > 2 }
check holdsCountOfReach { all p: Pet | #p.*friends >= 1 }
check holdsThroughLet { let n = #Cat | n = plus[1, 1] implies not lone Cat }
check holdsSameCount { #Cat = #Dog and #Dog = 3 implies some disj a, b, c: Cat | Cat = a + b + c }
check failsImageIsEqual { #Person.favourite = #Person }
check failsTwelve { #Pet < 12 }
check failsNoOverflow { #friends < 9 }
check openCountOfInt { #Int > 2 }
check openCountOfUnivIsPositive { #univ >= 0 }
