package source

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecodeGivesOneTextForEveryWayOfSaving(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":           "é\nb",
		"UTF-8 with mark": "\xEF\xBB\xBFé\nb",
		"CRLF":            "é\r\nb",
		"CR":              "é\rb",
		"Windows-1252":    "\xE9\nb",
		"UTF-16LE marked": "\xFF\xFE\xE9\x00\r\x00\n\x00b\x00",
		"UTF-16BE marked": "\xFE\xFF\x00\xE9\x00\n\x00b",
		"UTF-16LE":        "\xE9\x00\n\x00b\x00",
		"UTF-16BE":        "\x00\xE9\x00\n\x00b",
	} {
		file, err := Decode(name, []byte(data))
		if err != nil || file.Text != "é\nb" {
			t.Errorf("%s: got %+v, %v", name, file, err)
		}
	}
}

func TestDecodeRefusesWhatIsNoText(t *testing.T) {
	for data, want := range map[string]string{
		"ab\x00\x00\x00":               "f:1:3: this is not a text file",
		"\xFF\xFEa\x00b":               "f:1:2: the file ends in the middle",
		strings.Repeat("a", MaxSize+1): "f:1:1: the file is larger than the limit of 16 MiB",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadNamesAMissingFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "absent.als")
	if _, err := Read(path); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), path+": ") {
		t.Errorf("got %v", err)
	}
}

func TestDetailSortsAndPointsAtCharacters(t *testing.T) {
	file := &File{Name: "f", Text: "a\n\té名 x\n"}
	late, early := Errorf(file.At(strings.Index(file.Text, "x")), "late"), Errorf(file.At(0), "early")
	got := Detail(fmt.Errorf("loading: %w", ErrorList{late, early, late}.Err()))
	want := "loading: f:1:1: early\n    a\n    ^\nf:2:5: late\n    \té名 x\n    \t    ^"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if err := (ErrorList{}).Err(); err != nil {
		t.Errorf("an empty list gave %v", err)
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"Project", "Person", "x"}
	for name, want := range map[string]string{
		"Proejct": `; did you mean "Project"?`,
		"person":  `; did you mean "Person"?`,
		"y":       "",
		"Course":  "",
	} {
		if got := Suggest(name, known); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestDetailShowsOnlyAPartOfALongLine(t *testing.T) {
	side := strings.Repeat("é", excerptRadius)
	for line, want := range map[string]string{
		side + "x" + side[2:]:   side + "x" + side[2:],
		"a" + side + "x" + side: "…" + side + "x" + side[2:] + "…",
	} {
		file := &File{Name: "f", Text: line}
		if got := strings.Split(Errorf(file.At(strings.Index(line, "x")), "here").Detail(), "\n")[1]; got != "    "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
