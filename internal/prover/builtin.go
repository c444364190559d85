package prover

// BuiltinName is the name of the prover that needs nothing installed.
const BuiltinName = "builtin"

// builtins returns the provers that are part of rwx. Each has a solver of its own, in place of a program.
func builtins() []*Prover { return nil }
