sig Person { friends: set Person }
fact { no freinds }
fact { some Persn }
