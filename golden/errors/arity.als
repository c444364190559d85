sig A { r: set A }
check { r in A }
