// Package status holds the exit codes, and their order of precedence.
package status

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
)

// Code is an exit code. As an error it ends a command that has already said what is wrong.
type Code int

// The exit codes.
const (
	OK        Code = 0
	Refuted   Code = 1 // also a difference from a golden file
	BadInput  Code = 2 // bad usage, model or rule file; a limit was passed
	Undecided Code = 3 // unknown or unsupported
	Internal  Code = 4
)

var precedence = []Code{OK, Undecided, Refuted, BadInput, Internal}

// Worst returns the code that stands for a batch with both outcomes.
func Worst(a, b Code) Code {
	if slices.Index(precedence, b) > slices.Index(precedence, a) {
		return b
	}
	return a
}

func (c Code) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// Err returns nil for OK, and otherwise the code.
func (c Code) Err() error {
	if c == OK {
		return nil
	}
	return c
}

// Of returns the code for an error. One that is neither a Code nor a *Panic is the input's fault.
func Of(err error) Code {
	if err == nil {
		return OK
	}
	if code, ok := errors.AsType[Code](err); ok {
		return code
	}
	if _, ok := errors.AsType[*Panic](err); ok {
		return Internal
	}
	return BadInput
}

// Panic is a fault of rwx itself.
type Panic struct {
	Cause string
	Stack []byte
}

func (p *Panic) Error() string {
	return fmt.Sprintf("internal error: %s\nThis is a bug in rwx. Please report it, with the input and the lines below.\n%s", p.Cause, p.Stack)
}

// Guard runs a function, and turns its panic into a *Panic.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &Panic{fmt.Sprint(cause), debug.Stack()}
		}
	}()
	return work()
}
