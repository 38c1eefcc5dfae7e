//go:build unix && !linux

package process

import (
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// measureInterval is how often measure can be called at no cost worth the mention.
const measureInterval = 500 * time.Millisecond

func attributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// measure reads the usage of a running process.
func measure(pid int) (Usage, error) {
	out, err := exec.Command("/bin/ps", "-o", "rss=", "-o", "time=", "-p", strconv.Itoa(pid)).Output()
	if err != nil {
		return Usage{}, err
	}
	var kilobytes, minutes, seconds int64
	_, err = fmt.Sscanf(string(out), "%d %d:%d", &kilobytes, &minutes, &seconds)
	return Usage{CPU: time.Duration(60*minutes+seconds) * time.Second, Memory: kilobytes << 10}, err
}

func children(parent int) (pids []int) {
	out, _ := exec.Command("/usr/bin/pgrep", "-P", strconv.Itoa(parent)).Output() // it fails if there are none
	for field := range strings.FieldsSeq(string(out)) {
		if pid, err := strconv.Atoi(field); err == nil {
			pids = append(pids, pid)
		}
	}
	return pids
}
