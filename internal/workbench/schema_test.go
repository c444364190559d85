package workbench

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/google/jsonschema-go/jsonschema"

	"rwx/internal/ruleset"
	"rwx/internal/testenv"
)

// declaredKeys returns the TOML keys of each struct in the engine's description of a file.
func declaredKeys(t *testing.T) map[string][]string {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "engine", "document.go"))
	if err != nil {
		t.Fatal(err)
	}
	declared := map[string][]string{}
	for _, record := range regexp.MustCompile(`(?s)type (\w+) struct \{(.*?)\n\}`).FindAllStringSubmatch(string(text), -1) {
		for _, tag := range regexp.MustCompile(`toml:"(\w+)"`).FindAllStringSubmatch(record[2], -1) {
			declared[record[1]] = append(declared[record[1]], tag[1])
		}
	}
	return declared
}

func TestSchemaHasExactlyTheKeysThatTheEngineReads(t *testing.T) {
	declared, file := declaredKeys(t), fileSchema()
	entry := func(section string) *schema { return file.Properties[section].Others }
	for described, wanted := range map[*schema][]string{
		file:                                     slices.Concat(declared["document"], ruleset.Foreign),
		entry("sort"):                            declared["sortSpec"],
		entry("attribute"):                       declared["attributeSpec"],
		entry("operator"):                        declared["operatorSpec"],
		entry("operator").Properties["notation"]: declared["notationSpec"],
		entry("rule"):                            slices.Concat(declared["commonSpec"], declared["ruleSpec"]),
		entry("rule").Properties["example"]:      declared["exampleSpec"],
		entry("lemma"):                           slices.Concat(declared["commonSpec"], declared["lawSpec"]),
	} {
		slices.Sort(wanted)
		if got := slices.Sorted(maps.Keys(described.Properties)); !slices.Equal(got, wanted) {
			t.Errorf("%s The schema has the keys\n%v, and the engine\n%v", described.Description, got, wanted)
		}
	}
}

func TestSchemaAcceptsTheEmbeddedFilesAndNoMisspeltKey(t *testing.T) {
	var compiled jsonschema.Schema
	if err := json.Unmarshal(Schema(), &compiled); err != nil {
		t.Fatal(err)
	}
	resolved, err := compiled.Resolve(nil)
	if err != nil {
		t.Fatal(err)
	}
	validate := func(text []byte) error {
		var content map[string]any
		if err := toml.Unmarshal(text, &content); err != nil {
			t.Fatal(err)
		}
		return resolved.Validate(content)
	}
	for _, file := range ruleset.Embedded() {
		if err := validate(file.Data); err != nil {
			t.Errorf("%s: %v", file.Name, err)
		}
	}
	if validate([]byte("format = 1\n[rule.r]\nfrom = 'R'\nto = 'R'\nwen = 'true'\n")) == nil {
		t.Error("a misspelt key passes")
	}
}
