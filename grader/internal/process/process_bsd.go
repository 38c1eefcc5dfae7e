//go:build unix && !linux

package process

import (
	"fmt"
	"os/exec"
	"strconv"
	"syscall"
	"time"
)

// MeasureInterval is how often [Measure] can be called at no cost worth the mention.
const MeasureInterval = 500 * time.Millisecond

func attributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// Measure reads the usage of a running process.
func Measure(pid int) (Usage, error) {
	out, err := exec.Command("/bin/ps", "-o", "rss=", "-o", "time=", "-p", strconv.Itoa(pid)).Output()
	if err != nil {
		return Usage{}, err
	}
	var kilobytes, minutes, seconds int64
	_, err = fmt.Sscanf(string(out), "%d %d:%d", &kilobytes, &minutes, &seconds)
	return Usage{CPU: time.Duration(60*minutes+seconds) * time.Second, Memory: kilobytes << 10}, err
}
