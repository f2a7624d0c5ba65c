package memory

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCgroupAllowance(t *testing.T) {
	for want, files := range map[float64]map[string]string{
		700: {
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "1000\n",
			"sys/fs/cgroup/job/memory.stat":     "file 600\nanon 300\nanon_thp 7\n",
		},
		1500: {
			"proc/self/cgroup":                           "5:cpu:/other\n4:memory:/outside/the/container\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n",
			"sys/fs/cgroup/memory/memory.stat":           "rss 1\ntotal_rss 500\n",
		},
		math.Inf(1): {},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupAllowance(root); got != want {
			t.Errorf("%v, want %v", got, want)
		}
	}
}
