package engine_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"rwx/engine"
	"rwx/term"
)

// An arithmetic simplifier, with no rule of Alloy loaded.
func Example() {
	data, err := os.ReadFile("testdata/arithmetic.toml")
	if err != nil {
		log.Fatal(err)
	}
	set, err := engine.Load([]engine.File{{Name: "arithmetic.toml", Data: data}}, engine.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	simplify, err := set.Strategy("simplify")
	if err != nil {
		log.Fatal(err)
	}
	store := term.NewStore(set.Signature())
	input, err := store.Read("(x + #1) * (#1 + x) + #4", "value")
	if err != nil {
		log.Fatal(err)
	}
	result, err := set.NewRun(store, engine.Options{}).Apply(context.Background(), simplify, input)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output: #2 * x + x * x + #5
}
