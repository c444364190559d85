// Package safefile writes files whole or not at all, and never over an input.
package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Check returns an error if path is one of the inputs, under any name, or cannot be a file.
func Check(path string, inputs ...string) error {
	target, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		_, err = os.Stat(filepath.Dir(path))
		return describe(path, err)
	} else if err != nil {
		return describe(path, err)
	}
	if target.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	for _, input := range inputs {
		if info, err := statInput(input); err == nil && target.Mode().IsRegular() && os.SameFile(target, info) {
			return fmt.Errorf("will not write %s: it is an input", path)
		}
	}
	return nil
}

func statInput(path string) (fs.FileInfo, error) {
	if path == "-" {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

// Write makes data the content of path, unless Check objects. After a failure the old content stands.
// A link is followed, a replaced file keeps its permissions, and a device or pipe is written in place.
func Write(path string, data []byte, inputs ...string) error {
	if err := Check(path, inputs...); err != nil {
		return err
	}
	old, err := os.Stat(path)
	if err != nil {
		return describe(path, replace(path, data, nil))
	}
	if !old.Mode().IsRegular() {
		return describe(path, os.WriteFile(path, data, old.Mode().Perm()))
	}
	if old.Mode().Perm()&0o222 == 0 {
		return describe(path, fs.ErrPermission)
	}
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		err = replace(target, data, old)
	}
	return describe(path, err)
}

func replace(path string, data []byte, old fs.FileInfo) error {
	temporary := filepath.Join(filepath.Dir(path), ".rwx-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	_, err = file.Write(data)
	if closing := file.Close(); err == nil {
		err = closing
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}

// describe names the file that was asked for, not the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
