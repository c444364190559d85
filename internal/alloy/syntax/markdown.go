package syntax

import (
	"path/filepath"
	"strings"

	"rwx/internal/source"
)

// alloyText returns the Alloy in a file. Of Markdown that is the ```alloy blocks;
// the prose turns into blanks, so that offsets still point into the file.
func alloyText(file *source.File) (string, error) {
	namedMarkdown := strings.EqualFold(filepath.Ext(file.Name), ".md")
	if !namedMarkdown && !strings.HasPrefix(file.Text, "---\n") {
		return file.Text, nil
	}
	// The Analyzer passes over a block whose first line ends in a blank. That cannot be meant if all do.
	text, found := keepAlloyBlocks(file.Text, "\n")
	if !found {
		text, found = keepAlloyBlocks(file.Text, " \t\n")
	}
	switch {
	case found:
		return text, nil
	case namedMarkdown:
		return "", source.Errorf(file.At(0), "this Markdown file has no block that starts with the line ```alloy")
	}
	return file.Text, nil // the dashes were a comment
}

func keepAlloyBlocks(markdown, lineEnd string) (text string, found bool) {
	var kept strings.Builder
	inHeader, inBlock := false, false
	for line := range strings.Lines(markdown) {
		content := strings.TrimRight(line, lineEnd)
		switch {
		case inBlock && !strings.HasPrefix(content, "```"):
			kept.WriteString(line)
			continue
		case inBlock:
			inBlock = false
		case content == "---":
			inHeader = kept.Len() == 0
		case content == "```alloy" && !inHeader:
			inBlock, found = true, true
		}
		kept.WriteString(strings.Repeat(" ", len(content)) + line[len(content):])
	}
	return kept.String(), found
}
