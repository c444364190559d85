// Explicit time, for models without var. A step is a predicate or macro over the instants before and after it.
module util/time

open util/ordering[Time]

sig Time {}

let dynamic[value] = value one -> Time
let dynamicSet[values] = values -> Time

let then[firstStep, secondStep, start, end] { some middle: Time | firstStep[start, middle] and secondStep[middle, end] }

// whileN repeats a step as long as a test holds, and needs the test to fail within N rounds.
let while0[test, step, start, end] { start = end and not test[start] }
let while1[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while0[test, step, t, end] }
let while2[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while1[test, step, t, end] }
let while3[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while2[test, step, t, end] }
let while4[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while3[test, step, t, end] }
let while5[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while4[test, step, t, end] }
let while6[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while5[test, step, t, end] }
let while7[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while6[test, step, t, end] }
let while8[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while7[test, step, t, end] }
let while9[test, step, start, end] { some t: Time | (test[start] implies step[start, t] else start = t) and while8[test, step, t, end] }

let while = while3
