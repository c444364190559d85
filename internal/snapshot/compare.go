package snapshot

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"rwx/engine"
	"rwx/internal/derive"
	"rwx/internal/ruleset"
	"rwx/internal/safefile"
	"rwx/internal/source"
	"rwx/internal/status"
)

// Comparison checks or updates golden files.
type Comparison struct {
	Rules         *ruleset.Rules
	Limits        engine.Options
	Update        bool
	Out, Messages io.Writer

	changed       int
	before, after int // operators in the files that were there and have changed
}

// Run writes a diff for each case that differs, then a summary. A faulty case does not stop the others.
func (c *Comparison) Run(ctx context.Context, cases []Case) status.Code {
	code := status.OK
	for _, next := range cases {
		if err := c.compare(ctx, next); ctx.Err() != nil {
			return status.BadInput
		} else if err != nil {
			fmt.Fprintln(c.Messages, source.Detail(err))
			code = status.Worst(code, status.Of(err))
		}
	}
	verb := "changed"
	if c.Update {
		verb = "updated"
	}
	fmt.Fprintf(c.Out, "%s, %d %s%s\n", derive.Plural(len(cases), "golden file"), c.changed, verb, growth(c.before, c.after))
	if c.changed > 0 && !c.Update {
		fmt.Fprintln(c.Messages, "If the changes are right, accept them with --update.")
		code = status.Worst(code, status.Refuted)
	}
	return code
}

func growth(before, after int) string {
	if before == 0 {
		return ""
	}
	return fmt.Sprintf(": %d → %d operators (%+d)", before, after, after-before)
}

func (c *Comparison) compare(ctx context.Context, next Case) error {
	output, err := next.Output(ctx, c.Rules, c.Limits)
	if err != nil {
		return err
	}
	path := next.Name() + Suffix
	old, err := readGolden(path)
	if err != nil || old == string(output) {
		return err
	}
	if c.Update {
		if err := safefile.Write(path, output, append([]string{next.Input}, c.Rules.Paths...)...); err != nil {
			return err
		}
	}
	if c.changed++; old == "" {
		fmt.Fprintf(c.Out, "%s is new\n", path)
		return nil
	}
	before, after := operators(old), operators(string(output))
	c.before, c.after = c.before+before, c.after+after
	fmt.Fprintf(c.Out, "%s%s\n", path, growth(before, after))
	if !c.Update {
		fmt.Fprintln(c.Out, udiff.Unified("stored", "now", old, string(output)))
	}
	return nil
}

// readGolden returns "" for a missing file, and undoes what a checkout on Windows does to line ends.
func readGolden(path string) (string, error) {
	data, err := os.ReadFile(path)
	if os.IsNotExist(err) {
		return "", nil
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err
}
