// Package cpus counts the cores that this process can keep busy.
package cpus

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// Usable respects the affinity mask, GOMAXPROCS and cgroup quotas. The runtime knows about quotas
// too, but it rounds them up and never goes below two, and threads beyond a quota are throttled.
func Usable() int {
	return min(runtime.NumCPU(), runtime.GOMAXPROCS(0), quota(os.DirFS("/")))
}

// quota is the tightest limit on this process's cgroup or on one above it, in whole cores.
func quota(root fs.FS) int {
	cores := math.MaxInt
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // id, controllers, group
		if len(fields) != 3 || fields[1] != "" && !slices.Contains(strings.Split(fields[1], ","), "cpu") {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			cores = min(cores, groupQuota(root, path.Join("sys/fs/cgroup", fields[1], group)))
			if group == "/" {
				break
			}
		}
	}
	return cores
}

func groupQuota(root fs.FS, dir string) int {
	limit := read(root, dir+"/cpu.max")
	if limit == "" { // version 1
		limit = read(root, dir+"/cpu.cfs_quota_us") + " " + read(root, dir+"/cpu.cfs_period_us")
	}
	fields := strings.Fields(limit)
	if len(fields) != 2 {
		return math.MaxInt
	}
	// "max" and -1 both stand for no limit.
	allowed, _ := strconv.Atoi(fields[0])
	period, _ := strconv.Atoi(fields[1])
	if allowed <= 0 || period <= 0 {
		return math.MaxInt
	}
	return max(1, allowed/period)
}

// read gives "" for a file that is absent, as all of these are on most systems.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}
