sig Token {}
var sig Held in Token {}
one sig Counter { var value: Int }

fact {
  no Held and Counter.value = 0
  always ((some t: Token - Held | Held' = Held + t and Counter.value' = plus[Counter.value, 1])
    or (some t: Held | Held' = Held - t and Counter.value' = minus[Counter.value, 1])
    or (Held' = Held and value' = value))
}

check holdsCounts { always Counter.value = #Held }
check holdsFew { always (#Held > 2 implies #Token > 2) }
check failsSmall { always Counter.value < 3 }
check failsFew { always #Held < 3 }
