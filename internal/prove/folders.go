package prove

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"rwx/internal/input"
)

// ExpandFolders replaces each folder by the .als files under it, in the order of their paths. Hidden files and
// folders are passed over. A folder with no model is an error, so that a mistyped path cannot pass in CI.
func ExpandFolders(inputs []input.Input) ([]input.Input, error) {
	var expanded []input.Input
	for _, in := range inputs {
		if info, err := os.Stat(in.Path); err != nil || !info.IsDir() || in.Path == "-" {
			expanded = append(expanded, in)
			continue
		}
		models := modelsUnder(in.Path)
		if len(models) == 0 {
			return nil, fmt.Errorf("%s: the folder holds no .als file", in.Path)
		}
		expanded = append(expanded, models...)
	}
	return expanded, nil
}

// modelsUnder lists a folder that cannot be read as if it were a model, so that the fault is reported in its place.
func modelsUnder(folder string) []input.Input {
	var models []input.Input
	_ = fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		hidden := err == nil && path != "." && strings.HasPrefix(entry.Name(), ".")
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if err != nil || !hidden && !entry.IsDir() && strings.EqualFold(filepath.Ext(path), ".als") {
			models = append(models, input.Input{Path: filepath.Join(folder, path)})
		}
		return nil
	})
	return models
}
