package workbench

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rwx/engine"
	"rwx/internal/ruleset"
	"rwx/internal/safefile"
)

// Export writes the embedded rule files and their schema into a folder, and returns how many rule files there are.
// Unless it may overwrite, it writes nothing if one of them is there with other content.
func Export(folder string, overwrite bool) (int, error) {
	files := []engine.File{{Name: filepath.Join(folder, ruleset.SchemaFile), Data: Schema()}}
	for _, file := range ruleset.Embedded() {
		files = append(files, engine.File{Name: filepath.Join(folder, filepath.Base(file.Name)), Data: append([]byte(ruleset.SchemaLine), file.Data...)})
	}
	var missing []engine.File
	var changed []string
	for _, file := range files {
		old, err := os.ReadFile(file.Name)
		if err == nil && bytes.Equal(old, file.Data) {
			continue
		}
		if missing = append(missing, file); !os.IsNotExist(err) {
			changed = append(changed, file.Name)
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return 0, err
	}
	if len(changed) > 0 && !overwrite {
		return 0, fmt.Errorf("nothing was written, because that would replace %s; pass --force to do so", strings.Join(changed, ", "))
	}
	for _, file := range missing {
		if err := safefile.Write(file.Name, file.Data); err != nil {
			return 0, err
		}
	}
	return len(files) - 1, nil
}
