// A literal that only one check has is no string for the others.
sig Note {}
check { no "draft" }
check { some String }
