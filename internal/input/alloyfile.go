package input

import (
	"os"
	"path/filepath"
	"strings"

	"rwx/internal/source"
)

// IsAlloyFile reports whether a path, or the file that it links to, could be a model or a module.
func IsAlloyFile(path string) bool {
	target, err := filepath.EvalSymlinks(path)
	hasSuffix := func(suffix string) bool {
		return strings.EqualFold(filepath.Ext(path), suffix) || err == nil && strings.EqualFold(filepath.Ext(target), suffix)
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || !hasSuffix(".md") {
		return hasSuffix(".als")
	}
	file, unread := source.Read(path)
	return hasSuffix(".als") || unread == nil && strings.Contains(file.Text, "```alloy")
}
