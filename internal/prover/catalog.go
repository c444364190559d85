// Package prover starts provers and reads their answers. How to do either is data: see provers.toml.
package prover

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"rwx/internal/encode"
	"rwx/internal/source"
)

// configurationMark separates a prover's name from that of one of its configurations.
const configurationMark = "/"

// Prover is one prover in one of its configurations. It is safe for concurrent use.
type Prover struct {
	Name          string
	Configuration string // "" for the default
	Input         encode.Format
	// Custom is set for a prover that only a user's file defines, and that no built-in attempt can therefore name.
	Custom bool

	program, install       string
	path                   func() (string, error)
	args                   []string
	before, after          string
	proved, gaveUp, failed *regexp.Regexp
	used                   *regexp.Regexp
	solve                  solver
}

// String returns the name by which Catalog.Lookup finds the prover.
func (p *Prover) String() string {
	if p.Configuration == "" {
		return p.Name
	}
	return p.Name + configurationMark + p.Configuration
}

// Missing returns nil if the prover can be started, and else an error that says how to install it.
func (p *Prover) Missing() error {
	if _, err := p.path(); err != nil {
		message := fmt.Sprintf("the prover %s is not installed: no program %q was found", p.Name, p.program)
		if p.install != "" {
			message += "; to install it: " + p.install
		}
		return fmt.Errorf("%s", message)
	}
	return nil
}

// Catalog is the provers that rwx knows how to start, installed or not.
type Catalog struct{ provers []*Prover }

// Names returns the names of the provers, in the order of their definitions.
func (c *Catalog) Names() []string {
	var names []string
	for _, p := range c.provers {
		if p.Configuration == "" {
			names = append(names, p.Name)
		}
	}
	return names
}

// Lookup finds a prover by "name" or "name/configuration".
func (c *Catalog) Lookup(name string) (*Prover, error) {
	var known []string
	for _, p := range c.provers {
		if p.String() == name {
			return p, nil
		}
		known = append(known, p.String())
	}
	hint := source.Suggest(name, known)
	if hint == "" {
		hint = "; the provers are " + strings.Join(c.Names(), ", ")
	}
	return nil, fmt.Errorf("unknown prover %q%s", name, hint)
}

// Select returns the named provers, each of which must be installed. With no names it returns the default
// configuration of all that are installed, which may be none.
func (c *Catalog) Select(names []string) ([]*Prover, error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(c.provers), func(p *Prover) bool {
			return p.Configuration != "" || p.Missing() != nil
		}), nil
	}
	var selected []*Prover
	for _, name := range names {
		p, err := c.Lookup(name)
		if err == nil {
			err = p.Missing()
		}
		if err != nil {
			return nil, err
		}
		if !slices.Contains(selected, p) {
			selected = append(selected, p)
		}
	}
	return selected, nil
}

// InstallHint says how to get the provers that are missing, best first, or is "" if there is none to get.
func (c *Catalog) InstallHint(most int) string {
	var hints []string
	for _, p := range c.provers {
		if p.Configuration == "" && p.install != "" && len(hints) < most && p.Missing() != nil {
			hints = append(hints, fmt.Sprintf("%s (%s)", p.Name, p.install))
		}
	}
	return strings.Join(hints, " or ")
}

func findProgram(program string) func() (string, error) {
	return func() (string, error) { return exec.LookPath(program) }
}
