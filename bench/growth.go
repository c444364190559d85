package main

import (
	"errors"
	"fmt"
	"strings"
)

// family is a model for each size.
type family struct {
	name  string
	size  int
	model func(n int) string
}

func lines(n int, line func(i int) string, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = line(i)
	}
	return strings.Join(parts, separator)
}

// numbered repeats a text n times, with # counting from 1 and @ from 0.
func numbered(n int, text, separator string) string {
	return lines(n, func(i int) string {
		return strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(text)
	}, separator)
}

var growing = []family{
	{"signatures", 1000, func(n int) string {
		return "sig S0 {}\n" + numbered(n, "sig S# { f#: set S@ }", "\n") + "\ncheck { all x: S1 | x.f1 in S0 }"
	}},
	{"signatures with one field name", 1000, func(n int) string {
		return "sig S0 {}\n" + numbered(n, "sig S# { f: set S@ }", "\n") + "\ncheck { all x: S1 | x.f in S0 }"
	}},
	{"facts", 1000, func(n int) string {
		return "sig A { r: set A }\nsig B0 in A {}\n" + numbered(n, "sig B# in A {}\nfact { all x: B# | x.r in B@ }", "\n") + "\ncheck { B2.r.r in B0 }"
	}},
	{"checks", 1000, checksModel},
	{"signatures, with a false check", 1000, func(n int) string {
		return "sig S0 {}\n" + numbered(n, "sig S# { f#: set S@ }", "\n") + "\ncheck { all x: S1 | lone x.f1 }"
	}},
	{"signatures, each with a fact and a check", 1000, func(n int) string {
		return "sig S0 {}\n" + numbered(n, "sig S# { f#: one S@ }\nfact { S@ in S#.f# }\ncheck c# { all x: S@ | some f#.x }", "\n")
	}},
	{"extensions in a chain", 1000, func(n int) string {
		return fmt.Sprintf("sig S0 {}\n%s\ncheck { S%d in S0 }", numbered(n, "sig S# extends S@ {}", "\n"), n)
	}},
	{"members of an enum", 1000, func(n int) string {
		return "enum E { " + numbered(n, "M#", ", ") + " }\nsig A { e: E }\ncheck { all a: A | a.e = M1 implies a.e != M2 }"
	}},
	{"var signatures", 1000, func(n int) string {
		return "var sig S0 {}\n" + numbered(n, "var sig S# { var f#: set S@ }", "\n") + "\ncheck { always S1.f1 in S0 }"
	}},
}

// checksModel lets the digits of a check's number spell a path, so that no two checks are alike.
func checksModel(n int) string {
	steps := strings.NewReplacer("0", ".r", "1", ".s", "2", ".~r", "3", ".~s", "4", ".t", "5", ".~t", "6", ".u", "7", ".~u", "8", ".v", "9", ".~v")
	return "sig A { r, s, t, u, v: set A }\n" + lines(n, func(i int) string {
		return fmt.Sprintf("check c%d { all x: A | x%s in A%[2]s }", i, steps.Replace(fmt.Sprintf("%03d", i)))
	}, "\n")
}

var explosive = []family{
	{"lets that use their value twice", 30, func(n int) string {
		return fmt.Sprintf("sig A { r: set A }\ncheck { let x0 = r | %s x%d in ^r }", numbered(n, "let x# = x@.x@ |", " "), n)
	}},
	{"calls that use their argument twice", 30, func(n int) string {
		return fmt.Sprintf("sig A { r: set A }\nfun twice[x: A -> A]: A -> A { x.x }\ncheck { %sr%s in ^r }", strings.Repeat("twice[", n), strings.Repeat("]", n))
	}},
	{"nested iffs", 30, func(n int) string {
		nest := numbered(n, "(some S# iff", " ") + " no S0" + strings.Repeat(")", n)
		return fmt.Sprintf("sig S0, %s {}\ncheck { %s implies (%[2]s or some S0) }", numbered(n, "S#", ", "), nest)
	}},
	{"operands of a union", 1000, func(n int) string {
		return fmt.Sprintf("sig A {}\nsig %s in A {}\ncheck { %s in A }", numbered(n, "S#", ", "), numbered(n, "S#", " + "))
	}},
}

func (b *bench) growth() error {
	return b.scale(growing, 10, "≤ 12×")
}

func (b *bench) blowUp() error {
	return b.scale(explosive, 2, "no blow-up")
}

// scale compares each family at its size with the same at a fraction of it.
func (b *bench) scale(families []family, factor int, target string) (err error) {
	for _, f := range families {
		err = errors.Join(err, b.scaleOne(f, factor, target, 3, "run"), b.scaleOne(f, factor, target, 1, "prove", "--timeout", "5"))
	}
	return err
}

func (b *bench) scaleOne(f family, factor int, target string, rounds int, args ...string) error {
	sized := func(n int) job {
		return job{command: append([]string{b.rwx}, append(args, "-")...), input: f.model(n), allowed: undecided}
	}
	large, small, err := b.compare(rounds, sized(f.size), sized(f.size/factor))
	if err != nil {
		return err
	}
	ratios := ratio(large.time, small.time)
	if small.memory > 0 {
		ratios += ", memory " + ratio(large.memory, small.memory)
	}
	row(fmt.Sprintf("`%s`, %d %s", args[0], f.size, f.name), describe(large), fmt.Sprintf("%d: %s", f.size/factor, describe(small)), ratios, target)
	return nil
}

func describe(s sample) string {
	text := s.String()
	if s.memory > 0 {
		text += fmt.Sprintf(", %d MB", s.memory>>20)
	}
	if s.code != 0 {
		text += fmt.Sprintf(", exit %d", s.code)
	}
	return text
}
