// Package source reads text files as people save them, and reports errors at positions in them.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 16 << 20

// StdinName is the name of the file that Read takes from standard input.
const StdinName = "<stdin>"

// File is a decoded text: UTF-8, with "\n" line ends.
type File struct {
	Name string
	Text string

	indexOnce   sync.Once
	lineStarts  []int32
	charsBefore []int // for each stride of bytes, so that a column in a long line is found quickly
}

// Read reads and decodes the file at path; "-" is standard input.
func Read(path string) (*File, error) {
	if path == "-" {
		return decodeStream(StdinName, os.Stdin)
	}
	stream, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	defer func() { _ = stream.Close() }()
	return decodeStream(path, stream)
}

func decodeStream(name string, stream io.Reader) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(stream, MaxSize+1))
	if err != nil {
		return nil, readError(name, err)
	}
	return Decode(name, data)
}

func readError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: cannot read the file: %w", name, err)
}

// At returns the position of a byte offset in the text.
func (f *File) At(offset int) Pos {
	offset = min(max(offset, 0), len(f.Text))
	starts := f.lines()
	line, _ := slices.BinarySearch(starts, int32(offset+1))
	return Pos{File: f, Line: line, Column: f.charsUpTo(offset) - f.charsUpTo(int(starts[line-1])) + 1}
}

const stride = 64

func (f *File) charsUpTo(offset int) int {
	return f.charsBefore[offset/stride] + countChars(f.Text[offset/stride*stride:offset])
}

// countChars counts first bytes, so it is right for a piece that starts or ends inside a character.
func countChars(text string) int {
	count := 0
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			count++
		}
	}
	return count
}

// Line returns the text of a line, counted from 1, without its line end.
func (f *File) Line(number int) string {
	starts := f.lines()
	switch {
	case number < 1 || number > len(starts):
		return ""
	case number == len(starts):
		return f.Text[starts[number-1]:]
	}
	return f.Text[starts[number-1] : starts[number]-1]
}

func (f *File) lines() []int32 {
	f.indexOnce.Do(func() {
		f.lineStarts, f.charsBefore = make([]int32, 1, 1+strings.Count(f.Text, "\n")), []int{0}
		for end := stride; end <= len(f.Text); end += stride {
			f.charsBefore = append(f.charsBefore, f.charsBefore[len(f.charsBefore)-1]+countChars(f.Text[end-stride:end]))
		}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	})
	return f.lineStarts
}

// Pos is a place in a file. Lines and columns count from 1, and columns count characters.
// A zero Line stands for the file as a whole, and the zero Pos for no place at all.
type Pos struct {
	File         *File
	Line, Column int
}

// String returns file:line:col.
func (p Pos) String() string {
	if p.Line == 0 {
		return p.fileName()
	}
	return fmt.Sprintf("%s:%d:%d", p.fileName(), p.Line, p.Column)
}

func (p Pos) fileName() string {
	if p.File == nil {
		return ""
	}
	return p.File.Name
}
