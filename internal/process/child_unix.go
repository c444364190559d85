//go:build unix

package process

import (
	"io"
	"os/exec"
	"syscall"
)

// watchScript waits for its input to close, which happens however rwx ends, and then kills its process group.
const watchScript = "trap '' HUP; read line; kill -s KILL 0"

// child is a process group: the command with its descendants, led by a watchdog where there is a shell.
type child struct {
	group    int
	watchdog *exec.Cmd
	lifeline io.Closer // held so that the garbage collector does not close it
}

func start(cmd *exec.Cmd, maxMemory int64) (*child, error) {
	c := watch()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: c.group}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		c.release()
		return nil, err
	}
	if c.watchdog == nil {
		c.group = cmd.Process.Pid
	}
	limitMemory(cmd.Process.Pid, maxMemory)
	return c, nil
}

func watch() *child {
	watchdog := exec.Command("/bin/sh", "-c", watchScript)
	watchdog.Env = []string{}
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := watchdog.StdinPipe()
	if err != nil || watchdog.Start() != nil {
		return &child{}
	}
	return &child{watchdog.Process.Pid, watchdog, lifeline}
}

// signal ignores errors: the group may be gone.
func (c *child) signal(signal syscall.Signal) { _ = syscall.Kill(-c.group, signal) }

func (c *child) kill()   { c.signal(syscall.SIGKILL) }
func (c *child) resume() { c.signal(syscall.SIGCONT) }

func (c *child) suspend() {
	c.signal(syscall.SIGSTOP)
	if c.watchdog != nil {
		_ = c.watchdog.Process.Signal(syscall.SIGCONT)
	}
}

// release reaps the watchdog. Until then no other process can take the group's number.
func (c *child) release() {
	if c.watchdog != nil {
		c.kill()
		_ = c.watchdog.Wait()
	}
}
