// The lock server of lock.als, with a fault: it takes the lock back when it hears nothing, though the
// client may only be slow. `rwx prove --format html` draws the trace in which two clients hold the lock.

sig Client {}

var sig Requesting in Client {}  // its request is on the way to the server
var sig Granted in Client {}     // the server's grant is on the way to it
var sig Holding in Client {}
var sig Releasing in Client {}   // its release is on the way to the server

one sig Server { var lentTo: lone Client }

pred request[c: Client] {
  c not in Holding
  Requesting' = Requesting + c
  Granted' = Granted and Holding' = Holding and Releasing' = Releasing and lentTo' = lentTo
}

pred grant[c: Client] {
  c in Requesting and no Server.lentTo
  Requesting' = Requesting - c and Granted' = Granted + c and Server.lentTo' = c
  Holding' = Holding and Releasing' = Releasing
}

pred enter[c: Client] {
  c in Granted
  Granted' = Granted - c and Holding' = Holding + c
  Requesting' = Requesting and Releasing' = Releasing and lentTo' = lentTo
}

pred leave[c: Client] {
  c in Holding
  Holding' = Holding - c and Releasing' = Releasing + c
  Requesting' = Requesting and Granted' = Granted and lentTo' = lentTo
}

pred reclaim[c: Client] {
  c in Releasing
  Releasing' = Releasing - c and no Server.lentTo'
  Requesting' = Requesting and Granted' = Granted and Holding' = Holding
}

pred timeOut {
  no Server.lentTo'
  Requesting' = Requesting and Granted' = Granted and Holding' = Holding and Releasing' = Releasing
}

pred wait {
  Requesting' = Requesting and Granted' = Granted and Holding' = Holding and Releasing' = Releasing and lentTo' = lentTo
}

fact start { no Requesting + Granted + Holding + Releasing + Server.lentTo }

fact behaviour { always (wait or timeOut or some c: Client | request[c] or grant[c] or enter[c] or leave[c] or reclaim[c]) }

check mutualExclusion { always lone Holding }
