package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

func allowance() float64 {
	root := os.DirFS("/")
	left := cgroupAllowance(root)
	for _, r := range []struct {
		resource int
		usage    string
		step     float64 // in which Go takes more
	}{{unix.RLIMIT_AS, "VmSize:", 64 << 20}, {unix.RLIMIT_DATA, "VmData:", 16 << 20}} {
		var limit unix.Rlimit
		if unix.Getrlimit(r.resource, &limit) == nil && limit.Cur != unix.RLIM_INFINITY {
			usedKiB, _ := number(root, "proc/self/status", r.usage)
			left = min(left, float64(limit.Cur)-1024*usedKiB-r.step)
		}
	}
	return left
}

// cgroupAllowance is the least that any of our memory cgroups, of version 1 or 2, has left.
// Cached files do not count as used, since the kernel gives them up.
func cgroupAllowance(root fs.FS) float64 {
	left := math.Inf(1)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		mount, limitFile, usedKey := "sys/fs/cgroup", "memory.max", "anon"
		if fields[1] != "" {
			mount, limitFile, usedKey = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"
		}
		for dir := path.Join(mount, fields[2]); strings.HasPrefix(dir, mount); dir = path.Dir(dir) {
			if limit, ok := number(root, path.Join(dir, limitFile), ""); ok {
				used, _ := number(root, path.Join(dir, "memory.stat"), usedKey)
				left = min(left, limit-used)
			}
		}
	}
	return left
}

// number reads the value that follows key in a file, or the file's first value for an empty key.
func number(root fs.FS, file, key string) (float64, bool) {
	text, _ := fs.ReadFile(root, file)
	previous := ""
	for field := range strings.FieldsSeq(string(text)) {
		if previous == key {
			value, err := strconv.ParseFloat(field, 64)
			return value, err == nil
		}
		previous = field
	}
	return 0, false
}

// preferHugePages covers the neighbours of data on its first and last page too, so that arrays
// smaller than a page gain as well. It is only a hint, and may fail.
func preferHugePages(data []complex64) {
	const hugePage, worthwhile = 2 << 20, 256 << 10
	if size := uintptr(8 * len(data)); size >= worthwhile {
		start := uintptr(unsafe.Pointer(&data[0]))
		first, end := start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1)
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, first, end-first, unix.MADV_HUGEPAGE)
	}
}
