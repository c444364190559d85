sig A { r: set A
check { no r }
