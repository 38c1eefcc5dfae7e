package sandbox

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"golang.org/x/sys/unix"
)

// harmless lists the system calls that reach nothing but the process and its open files.
const harmless = `
	read pread64 write writev lseek close fstat epoll_create1 epoll_ctl epoll_pwait eventfd2
	brk mmap mremap munmap mprotect madvise
	futex sched_yield sched_getaffinity set_tid_address set_robust_list rseq getpid gettid exit exit_group
	nanosleep clock_nanosleep clock_gettime gettimeofday restart_syscall getrandom getrusage setitimer
	rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack`

// guarded is a system call that is refused if one of its arguments meets a condition.
type guarded struct {
	name     string
	argument uint32
	refuseIf seccomp.Operation
	value    uint64
}

func guardedCalls(dynamic bool, password uint64) []guarded {
	calls := []guarded{
		{"execveat", 5, seccomp.NotEqual, password},
		{"clone", 0, seccomp.BitsNotSet, unix.CLONE_THREAD},
		{"tgkill", 0, seccomp.NotEqual, uint64(os.Getpid())},
		{"fcntl", 1, seccomp.GreaterThan, unix.F_SETFL}, // F_SETOWN would aim signals at others
		{"prlimit64", 2, seccomp.NotEqual, 0},           // limits may only be read
	}
	if !dynamic {
		return calls
	}
	// A loader must open its libraries, and Landlock says which files those are.
	const beyondReading = unix.O_WRONLY | unix.O_RDWR | unix.O_CREAT | unix.O_TRUNC | unix.O_PATH
	return append(calls,
		guarded{"openat", 2, seccomp.BitsSet, beyondReading},
		guarded{statCall(), 3, seccomp.BitsNotSet, unix.AT_EMPTY_PATH}, // how some C libraries do fstat
	)
}

func statCall() string {
	if runtime.GOARCH == "arm64" {
		return "fstatat"
	}
	return "newfstatat"
}

// restrictCalls loads a stack of filters, all of which a call must pass. Each guarded call has its
// own, because after a condition fails, the library compares what follows with the argument that it
// has loaded, not with the number of the call.
func restrictCalls(dynamic bool, password uint64) error {
	allowed := strings.Fields(harmless)
	if runtime.GOARCH == "amd64" {
		allowed = append(allowed, "arch_prctl")
	}
	var policies []seccomp.Policy
	for _, call := range guardedCalls(dynamic, password) {
		allowed, policies = append(allowed, call.name), append(policies, call.policy())
	}
	// The list comes last, since it forbids more filters. It also stops the calls of other architectures.
	policies = append(policies, seccomp.Policy{DefaultAction: seccomp.ActionErrno, Syscalls: []seccomp.SyscallGroup{
		{Action: seccomp.ActionAllow, Names: allowed},
		// Its flags are out of a filter's sight. Only this answer makes the C library fall back on clone.
		{Action: seccomp.ActionErrno | seccomp.Action(unix.ENOSYS), Names: []string{"clone3"}},
	}})
	for _, policy := range policies {
		if err := seccomp.LoadFilter(seccomp.Filter{Policy: policy}); err != nil {
			return fmt.Errorf("cannot filter system calls: %w; use a kernel with CONFIG_SECCOMP_FILTER", err)
		}
	}
	return nil
}

func (g guarded) policy() seccomp.Policy {
	condition := seccomp.Condition{Argument: g.argument, Operation: g.refuseIf, Value: g.value}
	return seccomp.Policy{DefaultAction: seccomp.ActionAllow, Syscalls: []seccomp.SyscallGroup{{
		Action:             seccomp.ActionErrno,
		NamesWithCondtions: []seccomp.NameWithConditions{{Name: g.name, Conditions: seccomp.ArgumentConditions{condition}}},
	}}}
}
