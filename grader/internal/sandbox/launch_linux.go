package sandbox

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// inherited counts standard input, output and error, and the extra file.
const inherited = 4

// maxFileBytes bounds each file that a program writes in its folder.
const maxFileBytes = 64 << 20

// launch becomes the program that [Command] names, or with no arguments, only tries the restrictions.
// They bind this thread alone, which is the only one to survive exec.
func launch(args []string) error {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		return fmt.Errorf("it needs an amd64 or arm64 machine, and this is %s", runtime.GOARCH)
	}
	// The filter lets exec through only with this number, which the new program has no way to learn.
	password := rand.Uint64()
	if len(args) == 0 {
		return restrict(program{}, time.Minute, password)
	}
	cpu, err := time.ParseDuration(args[0])
	if err != nil {
		return err
	}
	p, err := openProgram(args[2])
	if err != nil {
		return err
	}
	p.folder = args[1]
	if err := restrict(p, cpu, password); err != nil {
		return err
	}
	return fmt.Errorf("cannot start %s: %w", args[2], become(p.file, args[2:], password))
}

func restrict(p program, cpu time.Duration, password uint64) error {
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return fmt.Errorf("cannot give up new privileges: %w", err)
	}
	if err := restrictFiles(p); err != nil {
		return err
	}
	// Whoever started the grader may have left files open.
	if err := unix.CloseRange(inherited, math.MaxUint32, unix.CLOSE_RANGE_CLOEXEC); err != nil {
		return fmt.Errorf("cannot close inherited files: %w; in a container, allow close_range", err)
	}
	var none [2]unix.CapUserData
	if err := unix.Capset(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &none[0]); err != nil {
		return fmt.Errorf("cannot give up capabilities: %w", err)
	}
	if err := restrictResources(p, cpu); err != nil {
		return err
	}
	return restrictCalls(p, password)
}

// restrictResources leaves memory to the parent, which counts the pages in use. A limit on address
// space would refuse large arrays that work outside the sandbox, and so change grades.
func restrictResources(p program, cpu time.Duration) error {
	var fileBytes uint64
	if p.folder != "" {
		fileBytes = maxFileBytes
	}
	for resource, most := range map[int]uint64{
		unix.RLIMIT_CPU:     2*uint64(cpu.Seconds()) + 2,
		unix.RLIMIT_CORE:    0,
		unix.RLIMIT_FSIZE:   fileBytes,
		unix.RLIMIT_MEMLOCK: 0,
		unix.RLIMIT_NOFILE:  64,
	} {
		var limit unix.Rlimit
		err := unix.Getrlimit(resource, &limit)
		if err == nil {
			most = min(most, limit.Max)
			err = unix.Setrlimit(resource, &unix.Rlimit{Cur: most, Max: most})
		}
		if err != nil {
			return fmt.Errorf("cannot set resource limit %d: %w", resource, err)
		}
	}
	return nil
}

// become returns only if it fails. The password goes in the sixth argument, which execveat ignores
// and the filter sees. Allowing one descriptor would not do: with an absolute path it is ignored.
func become(program *os.File, args []string, password uint64) error {
	argv, err := syscall.SlicePtrFromStrings(args)
	if err != nil {
		return err
	}
	env, err := syscall.SlicePtrFromStrings(os.Environ())
	if err != nil {
		return err
	}
	_, _, errno := unix.RawSyscall6(unix.SYS_EXECVEAT, program.Fd(), uintptr(unsafe.Pointer(new(byte))),
		uintptr(unsafe.Pointer(&argv[0])), uintptr(unsafe.Pointer(&env[0])), unix.AT_EMPTY_PATH, uintptr(password))
	runtime.KeepAlive(program)
	return errno
}
