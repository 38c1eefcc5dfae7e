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

// MeasureInterval is how often [Measure] can be called at no cost worth the mention.
const MeasureInterval = 20 * time.Millisecond

func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// Measure reads the usage of a running process.
func Measure(pid int) (Usage, error) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return Usage{}, err
	}
	// As numbered in proc(5). The second field, the name in brackets, may hold spaces.
	const firstAfterName, userTicks, systemTicks, residentPages = 3, 14, 15, 24
	const tick = 10 * time.Millisecond
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(fields) <= residentPages-firstAfterName {
		return Usage{}, fmt.Errorf("/proc/%d/stat is too short", pid)
	}
	field := func(number int) int64 {
		value, _ := strconv.ParseInt(fields[number-firstAfterName], 10, 64)
		return value
	}
	return Usage{
		CPU:    time.Duration(field(userTicks)+field(systemTicks)) * tick,
		Memory: field(residentPages) * int64(os.Getpagesize()),
	}, nil
}
