package process

import (
	"errors"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	ntdll          = windows.NewLazySystemDLL("ntdll.dll")
	suspendProcess = ntdll.NewProc("NtSuspendProcess")
	resumeProcess  = ntdll.NewProc("NtResumeProcess")
)

// child is a job object, which Windows ends with all its processes when rwx's handle to it closes.
type child struct{ job, process windows.Handle }

func start(cmd *exec.Cmd, maxMemory int64) (*child, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	c := &child{job: job}
	// The command starts suspended, so that it has no descendants before it is in the job.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_SUSPENDED}
	if err := cmd.Start(); err != nil {
		c.release()
		return nil, err
	}
	if err := c.adopt(cmd.Process.Pid, maxMemory); err != nil {
		c.release()
		return nil, errors.Join(err, cmd.Process.Kill(), cmd.Wait())
	}
	c.resume()
	return c, nil
}

func (c *child) adopt(pid int, maxMemory int64) error {
	limits := windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION{JobMemoryLimit: uintptr(maxMemory)}
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | windows.JOB_OBJECT_LIMIT_JOB_MEMORY
	_, err := windows.SetInformationJobObject(c.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		return err
	}
	const access = windows.PROCESS_SET_QUOTA | windows.PROCESS_TERMINATE | windows.PROCESS_SUSPEND_RESUME
	if c.process, err = windows.OpenProcess(access, false, uint32(pid)); err != nil {
		return err
	}
	return windows.AssignProcessToJobObject(c.job, c.process)
}

func (c *child) kill()    { _ = windows.TerminateJobObject(c.job, 1) }
func (c *child) suspend() { _, _, _ = suspendProcess.Call(uintptr(c.process)) }
func (c *child) resume()  { _, _, _ = resumeProcess.Call(uintptr(c.process)) }

func (c *child) release() {
	_ = windows.CloseHandle(c.job)
	if c.process != 0 {
		_ = windows.CloseHandle(c.process)
	}
}
