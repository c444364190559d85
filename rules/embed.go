// Package rules holds the rule files that rwx loads by default.
package rules

import "embed"

// Files holds the default rule files, at its root.
//
//go:embed *.toml
var Files embed.FS
