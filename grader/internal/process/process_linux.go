package process

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// measureInterval is how often measure can be called at no cost worth the mention.
const measureInterval = 20 * time.Millisecond

func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// stat holds the numbers of /proc/PID/stat, as numbered in proc(5).
type stat [residentPages + 1]int64

const (
	firstAfterName = 3
	parentID       = 4
	userTicks      = 14
	systemTicks    = 15
	threads        = 20
	residentPages  = 24
)

func readStat(pid int) (s stat, err error) {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	// The second field, the name in brackets, may hold spaces.
	fields := strings.Fields(string(text[bytes.LastIndexByte(text, ')')+1:]))
	for i, field := range fields[:min(len(fields), len(s)-firstAfterName)] {
		s[firstAfterName+i], _ = strconv.ParseInt(field, 10, 64) // the state is a letter
	}
	return s, err
}

// measure reads the usage of a running process.
func measure(pid int) (Usage, error) {
	const tick = 10 * time.Millisecond
	s, err := readStat(pid)
	return Usage{
		CPU:     time.Duration(s[userTicks]+s[systemTicks]) * tick,
		Memory:  s[residentPages] * int64(os.Getpagesize()),
		Threads: int(s[threads]),
	}, err
}

// children looks at every process, since not every kernel lists them by parent.
func children(parent int) (pids []int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if s, _ := readStat(pid); s[parentID] == int64(parent) {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}
