package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rwx/internal/testenv"
)

// The recipe of docs/batches.md, on local workers. The first worker that gets b.als is killed once rwx has started.
const parallelRecipe = `
cat > worker <<'END'
if [ "$1" = b.als ] && mkdir killed 2>/dev/null; then
  mkfifo never
  (exec 3>never; kill -KILL $$) &
  exec rwx prove --jobs 1 --format json never
fi
exec rwx prove --jobs 1 --format json "$1"
END
batch() { parallel --sshlogin 2/: --transferfile {} --joblog batch.log --resume sh worker {} ::: *.als >> results.jsonl; }
batch
test "$(wc -l < results.jsonl)" -eq 2 || exit 1
awk -F'\t' 'NR == 1 || ($8 == 0 && $7 >= 0 && $7 <= 3)' batch.log > kept.log && mv kept.log batch.log
batch
cat results.jsonl
`

func TestParallelResumesAfterAWorkerIsKilled(t *testing.T) {
	t.Parallel()
	testenv.Program(t, "parallel")
	dir := t.TempDir()
	models := map[string]string{"a.als": "A in A", "b.als": "A & A = A", "c.als": "no A"}
	for name, claim := range models {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("sig A {} check { "+claim+" }"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	script := exec.CommandContext(t.Context(), "sh", "-c", parallelRecipe)
	script.Dir, script.Env = dir, append(os.Environ(), "PARALLEL_HOME="+dir)
	output, err := script.CombinedOutput()
	for name := range models {
		if err != nil || strings.Count(string(output), `"file":"`+name+`"`) != 1 {
			t.Fatalf("want one result for %s; got %v:\n%s", name, err, output)
		}
	}
}
