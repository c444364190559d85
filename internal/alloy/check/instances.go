package check

import (
	"fmt"
	"slices"
	"strings"
)

// bindParams finds the signature for each parameter. An opener comes before what it opens,
// so an argument that is itself a parameter is bound by then.
func bindParams(modules []*module) error {
	for _, m := range modules {
		for _, open := range m.opens {
			for i, arg := range open.Args {
				sig, err := m.findSig(arg)
				param := open.target.file.Params[i]
				switch {
				case err != nil:
					return err
				case sig == builtinSigs["none"]:
					return arg.Pos.Errorf("none cannot be the argument of a module")
				case param.Exact && sig.Var:
					return arg.Pos.Errorf("module %s needs a signature that is not var", open.Path)
				}
				open.target.params[param.Name.Text] = sig
			}
		}
	}
	return nil
}

// mergeInstances keeps one instance of each file for each list of arguments. Merging makes
// signatures equal, and so perhaps further lists.
func mergeInstances(modules []*module) []*module {
	for {
		first, twins := map[string]*module{}, map[*module]*module{}
		modules = slices.DeleteFunc(modules, func(m *module) bool {
			key := m.instanceKey()
			if first[key] == nil {
				first[key] = m
				return false
			}
			twins[m] = first[key]
			return true
		})
		if len(twins) == 0 {
			return modules
		}
		for _, m := range modules {
			m.redirect(twins)
		}
	}
}

func (m *module) instanceKey() string {
	key := m.file.identity
	for _, param := range m.file.Params {
		key += fmt.Sprintf(" %p", m.params[param.Name.Text])
	}
	return key
}

func (m *module) redirect(twins map[*module]*module) {
	m.nameableModules = nil
	for _, open := range m.opens {
		if twin := twins[open.target]; twin != nil {
			open.target = twin
		}
	}
	for name, sig := range m.params {
		if twin := twins[sig.module]; twin != nil {
			m.params[name] = twin.members[sig.Name.Text].sig
		}
	}
}

// nameModules gives each module its path of aliases. Like the Analyzer, it prefers aliases that
// were not made up, then short paths, then the alphabet.
func nameModules(root *module) {
	named := map[*module]bool{root: true}
	for _, allowMadeUp := range []bool{false, true} {
		visited := map[*module]bool{root: true}
		for queue := []*module{root}; len(queue) > 0; queue = queue[1:] {
			for _, open := range slices.SortedFunc(slices.Values(queue[0].opens), byAlias) {
				if visited[open.target] || !allowMadeUp && strings.Contains(open.Alias, "$") {
					continue
				}
				if !named[open.target] {
					open.target.path = Qualify(queue[0].path, open.Alias)
				}
				named[open.target], visited[open.target] = true, true
				queue = append(queue, open.target)
			}
		}
	}
}

func byAlias(a, b *opened) int {
	return strings.Compare(strings.ToLower(a.Alias), strings.ToLower(b.Alias))
}
