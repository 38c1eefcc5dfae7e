package cpus

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func system(cgroup string, files map[string]string) fstest.MapFS {
	root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(cgroup)}}
	for name, text := range files {
		root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text)}
	}
	return root
}

func TestQuota(t *testing.T) {
	type files = map[string]string
	for name, tc := range map[string]struct {
		cgroup string
		files  files
		want   int
	}{
		"no cgroups":              {"", nil, math.MaxInt},
		"no limit":                {"0::/\n", files{"cpu.max": "max 100000\n"}, math.MaxInt},
		"a fraction rounds down":  {"0::/\n", files{"cpu.max": "250000 100000\n"}, 2},
		"there is always one":     {"0::/\n", files{"cpu.max": "50000 100000\n"}, 1},
		"a parent's limit counts": {"0::/a/b\n", files{"a/b/cpu.max": "800000 100000", "a/cpu.max": "300000 100000"}, 3},
		"version 1 in a container": {"5:cpuset:/x\n4:cpu,cpuacct:/docker/1f\n",
			files{"cpu,cpuacct/cpu.cfs_quota_us": "400000\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n"}, 4},
		"version 1 without a limit": {"4:cpu:/\n",
			files{"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, math.MaxInt},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, tc.want, quota(system(tc.cgroup, tc.files))) })
	}
}

func FuzzQuota(f *testing.F) {
	f.Add("0::/a/../..\n", "100000 0")
	f.Add("1:cpu:a\n0::/", "150000 100000")
	f.Fuzz(func(t *testing.T, cgroup, limit string) {
		assert.Positive(t, quota(system(cgroup, map[string]string{"cpu.max": limit})))
	})
}
