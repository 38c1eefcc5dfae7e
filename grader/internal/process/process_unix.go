//go:build unix

package process

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// Inherit passes f on to cmd, and returns the number by which cmd can open it.
func Inherit(cmd *exec.Cmd, f *os.File) (string, error) {
	cmd.ExtraFiles = append(cmd.ExtraFiles, f)
	return strconv.Itoa(2 + len(cmd.ExtraFiles)), nil
}

func killTree(p *os.Process) error {
	err := syscall.Kill(-p.Pid, syscall.SIGKILL)
	if errors.Is(err, syscall.ESRCH) {
		return os.ErrProcessDone
	}
	return err
}

// guard ends a process group when release is called, or when this process dies, even by SIGKILL.
// A shell joins the group and waits for its input to close. Without a shell there is no guard.
func guard(group int) (release func()) {
	cmd := exec.Command("/bin/sh", "-c", "read _; kill -s KILL 0")
	cmd.Env, cmd.SysProcAttr = []string{}, &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	lifeline, err := cmd.StdinPipe()
	if err != nil || cmd.Start() != nil {
		return func() {}
	}
	return func() {
		_ = lifeline.Close()
		_ = cmd.Wait() // it reports being killed
	}
}
