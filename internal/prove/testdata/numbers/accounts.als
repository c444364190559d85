sig Account {}
sig Bank { balance: Account -> one Int, limit: Int }
sig Person { age: Int, savings: lone Int }
sig Marks in Int {}

fun total[b: Bank]: Int { sum a: Account | b.balance[a] }
pred solvent[b: Bank] { all a: Account | b.balance[a] >= 0 }
pred transfer[b, c: Bank, from, to: Account, n: Int] {
  from != to and n > 0 and b.balance[from] >= n
  c.balance = b.balance ++ (from -> minus[b.balance[from], n] + to -> plus[b.balance[to], n])
}

check holdsStaysSolvent { all b, c: Bank, f, t: Account, n: Int | solvent[b] and transfer[b, c, f, t, n] implies solvent[c] }
check holdsKeepsTotal { all b, c: Bank, f, t: Account, n: Int | transfer[b, c, f, t, n] implies total[b] = total[c] }
check holdsTotalIsPositive { all b: Bank | solvent[b] implies total[b] >= 0 }
check holdsBoundedTotal { (all p: Person | p.age <= 120) implies (sum p: Person | p.age) <= mul[120, #Person] }
check holdsNoWrap { all p: Person | plus[p.age, 1] > p.age }
check holdsNoLargest { all i: Int | some j: Int | j > i }
check holdsSquare { all p: Person | mul[p.age, p.age] >= 0 }
check holdsNext { all p: Person | p.age.next.prev = p.age and p.age.next in p.age.^next }
check holdsLarger { all p, q: Person | larger[p.age, q.age] >= smaller[p.age, q.age] }
check holdsShifts { all p: Person | (p.age << 2) >> 2 = p.age and (p.age >= 0 implies p.age >>> 1 = div[p.age, 2]) }
check holdsDivisionGuarded { all p: Person | p.age != 0 implies div[p.age, p.age] = 1 }
check holdsDespiteMax { all p: Person | p.age = max implies some p.age }
check failsAdult { all p: Person | p.age < 18 }
check failsLarge { no p: Person | p.age > 1000 and rem[p.age, 7] = 3 }
check failsHalves { no p, q: Person | plus[p.age, q.age] = 100 and p.age = q.age }
check failsRoot { no p: Person | mul[p.age, p.age] = 1369 }
check failsWithinLimit { all b, c: Bank, f, t: Account, n: Int | transfer[b, c, f, t, n] implies c.balance[t] <= c.limit }
check failsDivision { all p, q: Person | div[p.age, q.age] = 0 }
check failsMarksAreFew { #Marks < 3 }
check openDivisionByZero { div[1, 0] = 0 }
check openRemainderByZero { rem[5, 0] = 5 }
check openMax { all p: Person | p.age <= max }
check openMarksHaveLargest { some Marks implies some max[Marks] }
check openCountOfMarks { #Marks = 1 implies one Marks }
