//go:build unix

package safefile

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func holds(t *testing.T, path, wanted string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != wanted {
		t.Errorf("%s holds %q, want %q (%v)", path, got, wanted, err)
	}
}

func TestWriteFollowsALinkAndKeepsPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("old"), 0o600))
	must(t, os.Symlink("file", "link"))
	must(t, Write("link", []byte("new")))
	holds(t, "file", "new")
	if info, err := os.Stat("file"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions changed: %v", err)
	}
}

func TestAnInputIsKeptUnderAnyName(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("input", []byte("old"), 0o600))
	must(t, os.Link("input", "other"))
	if Write("other", []byte("new"), "input") == nil {
		t.Error("a second name of the input was written")
	}
	holds(t, "other", "old")
}

func TestAWriteThatFailsHalfwayLeavesTheOldFileAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("old"), 0o600))
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
	err := Write("file", make([]byte, 2<<20))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	if left, _ := filepath.Glob("*"); err == nil || len(left) != 1 {
		t.Errorf("got the error %v and the files %v", err, left)
	}
	holds(t, "file", "old")
}
