open util/nowhere
sig A {}
