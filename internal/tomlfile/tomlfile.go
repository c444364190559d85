// Package tomlfile decodes TOML files strictly, and finds where their keys and values are written,
// which the TOML library does not tell.
package tomlfile

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"rwx/internal/lazy"
	"rwx/internal/source"
)

// File is a decoded TOML file.
type File struct {
	Source *source.File

	meta    toml.MetaData
	offsets func() map[string]place
}

// Decode fills the struct that target points to. It reports bad syntax, values of the wrong type and
// unknown keys, but passes over the top-level keys that are listed as foreign. The File is nil if nothing could be read.
func Decode[T any](file *source.File, target *T, foreign ...string) (*File, source.ErrorList) {
	if passed := checkLimits(file); passed != nil {
		return nil, source.ErrorList{passed}
	}
	f := newFile(file)
	var err error
	if f.meta, err = toml.Decode(file.Text, target); err != nil {
		return nil, source.ErrorList{f.explain(err)}
	}
	var problems source.ErrorList
	var unknown toml.Key
	for _, key := range f.meta.Undecoded() {
		if slices.Contains(foreign, key[0]) || unknown != nil && len(key) > len(unknown) && slices.Equal(key[:len(unknown)], unknown) {
			continue
		}
		depth, known := firstUnknown(reflect.TypeFor[T](), key)
		if depth == 0 {
			known = append(known, foreign...)
		}
		unknown = key[:depth+1]
		problems = append(problems, source.Errorf(f.Key(unknown...), "unknown key %q%s", key[depth], source.Suggest(key[depth], known)))
	}
	return f, problems
}

// firstUnknown returns the index of the first part of a key that the type lacks, and the keys that it has there.
func firstUnknown(t reflect.Type, key toml.Key) (int, []string) {
	for depth, name := range key {
		for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() == reflect.Map {
			t = t.Elem()
			continue
		}
		if t.Kind() != reflect.Struct {
			return depth, nil
		}
		fields := slices.DeleteFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return f.Tag.Get("toml") == "" })
		known := make([]string, len(fields))
		for i, field := range fields {
			known[i], _, _ = strings.Cut(field.Tag.Get("toml"), ",")
		}
		at := slices.Index(known, name)
		if at < 0 {
			return depth, known
		}
		t = fields[at].Type
	}
	return len(key) - 1, nil
}

var (
	typeMismatch = lazy.Regexp(`^toml: (?:line (\d+) )?\(last key ("(?:[^"\\]|\\.)*")\): (.*)$`)
	goTypeNames  = strings.NewReplacer("incompatible types: TOML value has type", "wrong type: found", "; destination has type", ", expected",
		"[]any", "a list", "[]interface {}", "a list", "map[string]any", "a table", "slice", "a list", "int64", "integer")
)

func (f *File) explain(err error) *source.Error {
	if parseErr, ok := errors.AsType[toml.ParseError](err); ok {
		return f.syntaxError(parseErr)
	}
	parts := typeMismatch().FindStringSubmatch(err.Error())
	if parts == nil {
		return source.Errorf(f.Source.At(0), "%v", err)
	}
	key, _ := strconv.Unquote(parts[2])
	return source.Errorf(f.Value(0, "", splitKey(key)...), "%s: %s", key, goTypeNames.Replace(parts[3]))
}

// Names returns, in the file's order, the keys directly inside each top-level table.
func (f *File) Names() map[string][]string {
	names, seen := map[string][]string{}, map[[2]string]bool{}
	for _, key := range f.meta.Keys() {
		if len(key) > 1 && !seen[[2]string(key)] {
			seen[[2]string(key)] = true
			names[key[0]] = append(names[key[0]], key[1])
		}
	}
	return names
}

// find returns the place of a key, or of the nearest table around it that the file spells out.
func (f *File) find(key []string) place {
	for ; len(key) > 0; key = key[:len(key)-1] {
		if found, ok := f.offsets()[strings.Join(key, separator)]; ok {
			return found
		}
	}
	return place{}
}

// Key returns where a key is written.
func (f *File) Key(key ...string) source.Pos { return f.Source.At(f.find(key).key) }

// Value returns the position of a byte offset in a string that is the key's value, or is inside it.
// If escapes hide the string, it returns where the value starts.
func (f *File) Value(offset int, text string, key ...string) source.Pos {
	at := f.find(key)
	if inside := strings.Index(f.Source.Text[at.value:at.end], text); inside >= 0 && text != "" {
		return f.Source.At(at.value + inside + offset)
	}
	return f.Source.At(at.value)
}

// Strings is a list of strings that may be written as one bare string.
type Strings []string

// UnmarshalTOML implements toml.Unmarshaler.
func (s *Strings) UnmarshalTOML(value any) error {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	*s = make(Strings, len(items))
	for i, item := range items {
		text, ok := item.(string)
		if !ok {
			return errors.New("wrong type: expected a string or a list of strings")
		}
		(*s)[i] = text
	}
	return nil
}
