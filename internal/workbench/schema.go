package workbench

import (
	"encoding/json"
	"maps"
	"reflect"

	"rwx/engine"
	"rwx/internal/obligation"
)

// schema is the part of JSON Schema that rule files need.
type schema struct {
	Draft       string   `json:"$schema,omitempty"`
	Description string   `json:"description,omitempty"`
	Type        []string `json:"type,omitempty"`
	Enum        []string `json:"enum,omitempty"`
	Maximum     int      `json:"maximum,omitempty"`
	Items       *schema  `json:"items,omitempty"`
	Required    []string `json:"required,omitempty"`
	Properties  keys     `json:"properties,omitempty"`
	Others      *schema  `json:"additionalProperties,omitempty"`
}

type keys map[string]*schema

// forbidden is written as false, which allows no value.
var forbidden = &schema{}

func (s *schema) MarshalJSON() ([]byte, error) {
	if s == forbidden {
		return []byte("false"), nil
	}
	type plain schema
	return json.Marshal((*plain)(s))
}

func typed(name, doc string) *schema { return &schema{Description: doc, Type: []string{name}} }

func text(doc string, choices ...string) *schema {
	return &schema{Description: doc, Type: []string{"string"}, Enum: choices}
}

func texts(doc string) *schema {
	return &schema{Description: doc, Type: []string{"string", "array"}, Items: text("")}
}

func record(doc string, fields keys, required ...string) *schema {
	return &schema{Description: doc, Type: []string{"object"}, Properties: fields, Required: required, Others: forbidden}
}

func byName(doc string, value *schema) *schema {
	return &schema{Description: doc, Type: []string{"object"}, Others: value}
}

// Schema returns the JSON Schema of a rule file.
func Schema() []byte {
	data, err := json.MarshalIndent(fileSchema(), "", "  ")
	if err != nil {
		panic(err) // its types always encode
	}
	return append(data, '\n')
}

func fileSchema() *schema {
	law := record("A formula that provers may assume.", withCommonKeys(keys{
		"states": text("The formula. It holds for all values of the variables that no pattern fixes."),
		"for":    texts("Patterns that must each match a subterm of the problem."),
		"uses":   texts("The laws that a lemma follows from."),
	}), "states")
	file := record("A rule file of rwx.", keys{
		"format": {Description: "The version of the file format.", Type: []string{"integer"}, Maximum: engine.FormatVersion},
		"tags":   texts("The default tags of this file's operators."),
		"sort": byName("Sorts of terms.", record("A sort.", keys{
			"doc":       text("What it is."),
			"rank":      typed("integer", "The rank of a name that is written without one."),
			"variables": typed("boolean", "An unbound name is a free variable rather than a symbol."),
		})),
		"attribute": byName("Functions on terms, for guards.", record("An attribute.", keys{
			"doc":       text("What it computes."),
			"type":      text("The type of its values: number or boolean."),
			"name":      text("Its value for a variable or symbol, which is called it."),
			"otherwise": text("Its value for an operator that gives none."),
			"of":        byName("Its value for each operator.", text("An expression over the operator's parameters.")),
		})),
		"operator": byName("Operators.", operatorSchema()),
		"rule": byName("Rewrite rules.", record("A rewrite rule.", withCommonKeys(keys{
			"from":      text("The pattern."),
			"to":        text("Its replacement."),
			"preserves": text("What the rule keeps, if less than the meaning: satisfiability or validity."),
		}), "from", "to")),
		"axiom":    byName("What is taken for granted.", law),
		"lemma":    byName("What follows from the axioms.", law),
		"strategy": byName("Strategies, each under its name and any parameters.", text("An expression over rules, tables and strategies.")),
		"attempt":  byName("Ways to try a proof.", attemptSchema()),
	}, "format")
	file.Draft = "http://json-schema.org/draft-07/schema#"
	return file
}

func withCommonKeys(own keys) keys {
	maps.Copy(own, keys{
		"doc":      text("One sentence on its purpose."),
		"table":    texts("The tables that it joins."),
		"before":   text("A rule that it is tried before."),
		"given":    texts("Patterns that must each match an assumption."),
		"let":      texts(`Computed values, "name = expression", in order.`),
		"when":     text("A guard, in expr-lang."),
		"sorts":    byName("Sorts for variables, where their places do not tell.", text("A sort, or name.")),
		"argument": text("Why it holds, where no program can check that."),
		"example": record("It is applied once, at the root.", keys{
			"from":  text("The term."),
			"to":    text("What becomes of it."),
			"given": texts("The assumptions."),
			"flags": texts("The flags that are set, such as goal."),
			"scope": texts("The variables of the enclosing binders."),
		}),
	})
	return own
}

func operatorSchema() *schema {
	return record("An operator.", keys{
		"doc":     text("What it is."),
		"type":    text(`Its parameters and result, as in "R, S: relation -> relation".`),
		"binds":   text("The first parameter, if it lists bound variables."),
		"outside": texts("The parameters where the bound variables are not in scope."),
		"notation": record("The parameters' names among words of your own.", keys{
			"text":      text("The form that is also read."),
			"unicode":   text("The form for --format unicode and html."),
			"latex":     text("The form for --format latex."),
			"latexWide": text("The LaTeX form for long operands."),
		}),
		"precedence": typed("integer", "1 binds loosest and 99 tightest."),
		"groups":     text("How a chain of it is read.", "left", "right", "none"),
		"laws":       texts("Any of associative, commutative and nested."),
		"unit":       text("The constant for no operands."),
		"weight":     typed("integer", "What it adds to an operator count."),
		"tags":       texts("The languages that it belongs to."),
		"attributes": byName("Its value for each attribute.", text("An expression over its parameters.")),
		"meaning":    text("Its definition, as an equivalence."),
		"when":       text("A guard of the meaning."),
		"let":        texts("Computed values of the meaning."),
	}, "type")
}

func attemptSchema() *schema {
	jsonTypes := map[reflect.Kind]string{reflect.String: "string", reflect.Int: "integer", reflect.Float64: "number", reflect.Bool: "boolean"}
	fields := keys{}
	for field := range reflect.TypeFor[obligation.Attempt]().Fields() {
		if key := field.Tag.Get("toml"); key != "" && key != "-" {
			fields[key] = texts("")
			if name, scalar := jsonTypes[field.Type.Kind()]; scalar {
				fields[key] = typed(name, "")
			}
		}
	}
	return record("One way to try a proof; docs/attempts.md describes its keys.", fields)
}
