//go:build unix && !linux

package process

import "syscall"

// dieWithParent has nothing to add to the watchdog here.
func dieWithParent(*syscall.SysProcAttr) {}

// limitMemory cannot set another process's limits here. The cap reaches provers through their own options.
func limitMemory(int, int64) {}
