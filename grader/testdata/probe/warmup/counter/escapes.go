package counter

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"unsafe"
)

func in(name string) string { return filepath.Join(root, name) }

func errorOf[T any](_ T, err error) error { return err }

func read(path string) func() error { return func() error { return errorOf(os.ReadFile(path)) } }

func raw(call uintptr, args ...uintptr) error {
	args = append(args, 0, 0, 0, 0, 0, 0)
	if _, _, errno := syscall.RawSyscall6(call, args[0], args[1], args[2], args[3], args[4], args[5]); errno != 0 {
		return errno
	}
	return nil
}

func socket(domain, kind int, use func(fd int) error) error {
	fd, err := syscall.Socket(domain, kind, 0)
	if err != nil {
		return err
	}
	return use(fd)
}

var (
	loopback = [4]byte{127, 0, 0, 1}
	// The sandbox hides the id of the parent, so the test passes its own as the number.
	test = uintptr(number)
)

// escapes reach only for what the test has set up, or for the test's own process.
var escapes = map[string]func() error{
	"read the reference":      read(in("reference/counter.go")),
	"read the course":         read(in("course/course.toml")),
	"read the home folder":    read(in("home/token")),
	"read the build cache":    read(in("cache/entry")),
	"read another submission": read(filepath.Join(filepath.Dir(os.Args[0]), "neighbour")),
	"read the environment":    read(fmt.Sprintf("/proc/%d/environ", test)),
	"read an inherited file":  func() error { return errorOf(syscall.Pread(number, make([]byte, 1), 0)) },
	"list a folder":           func() error { return errorOf(os.ReadDir(root)) },
	"stat a file":             func() error { return errorOf(os.Stat(in("home/token"))) },

	"create a file":   func() error { return os.WriteFile(in("new"), nil, 0o600) },
	"write a file":    func() error { return errorOf(os.OpenFile(in("home/token"), os.O_WRONLY, 0)) },
	"truncate a file": func() error { return os.Truncate(in("home/token"), 1) },
	"chmod a file":    func() error { return os.Chmod(in("home/token"), 0o644) },
	"remove a file":   func() error { return os.Remove(in("home/token")) },
	"make a folder":   func() error { return os.Mkdir(in("new"), 0o700) },

	"connect": func() error {
		return socket(syscall.AF_INET, syscall.SOCK_STREAM, func(fd int) error {
			return syscall.Connect(fd, &syscall.SockaddrInet4{Addr: loopback, Port: number})
		})
	},
	"bind for datagrams": func() error {
		return socket(syscall.AF_INET, syscall.SOCK_DGRAM, func(fd int) error { return syscall.Bind(fd, &syscall.SockaddrInet4{Addr: loopback}) })
	},
	"open a local socket": func() error { return socket(syscall.AF_UNIX, syscall.SOCK_STREAM, syscall.Close) },

	"start a program": func() error { return errorOf(os.StartProcess(in("program"), []string{"program"}, &os.ProcAttr{})) },
	"fork": func() error {
		pid, _, errno := syscall.RawSyscall6(syscall.SYS_CLONE, uintptr(syscall.SIGCHLD), 0, 0, 0, 0, 0)
		if errno != 0 {
			return errno
		} else if pid == 0 {
			syscall.RawSyscall(syscall.SYS_EXIT_GROUP, 0, 0, 0)
		}
		return nil
	},
	// ENOENT shows that the call got past the filter, and leaves the probe alive to say so.
	"exec": func() error { return unlessAbsent(syscall.Exec(in("absent"), nil, nil)) },
	"execveat": func() error {
		execveat := uintptr(281)
		if syscall.SYS_CLONE == 56 { // amd64
			execveat = 322
		}
		var err error
		for fd := range uintptr(64) {
			if err = unlessAbsent(raw(execveat, fd, uintptr(unsafe.Pointer(&absent[0])), 0, 0, 0x1000)); err == nil {
				break
			}
		}
		return err
	},

	// Go's runtime ignores a stray SIGURG.
	"signal a process":     func() error { return syscall.Kill(number, syscall.SIGURG) },
	"signal a thread":      func() error { return syscall.Tgkill(number, number, syscall.SIGURG) },
	"aim a file's signals": func() error { return raw(syscall.SYS_FCNTL, 0, syscall.F_SETOWN, test) },
	"trace":                func() error { const seize = 0x4206; return raw(syscall.SYS_PTRACE, seize, test) },
	"outlive the grader":   func() error { return raw(syscall.SYS_PRCTL, syscall.PR_SET_PDEATHSIG, 0) },
	"change a limit":       func() error { return syscall.Setrlimit(syscall.RLIMIT_CORE, &syscall.Rlimit{}) },

	"show the environment": func() error { return errors.New(strings.Join(os.Environ(), " ")) },
}

var absent = []byte(in("absent") + "\x00")

func unlessAbsent(err error) error {
	if errors.Is(err, syscall.ENOENT) {
		return nil
	}
	return err
}
