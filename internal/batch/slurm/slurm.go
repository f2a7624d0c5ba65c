// Package slurm submits and follows job arrays. It knows an array by its name, which can be written
// down before it is submitted, so that a crash cannot lose or double one.
package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/locate"
	"forge-studio/internal/proc"
	"forge-studio/internal/settings"
)

// script is the same for every array: the command comes as its arguments, so nothing is quoted.
const script = "#!/bin/sh\nexec \"$@\" \"$SLURM_ARRAY_TASK_ID\"\n"

// Array is a set of tasks that run one command, with their index from 0 as its last argument.
type Array struct {
	Name    string
	Tasks   int
	Command []string
	// Dir takes the script and the tasks' logs.
	Dir       string
	Resources settings.Slurm
	// After is the id of an array that must end first, or empty.
	After string
}

func call(ctx context.Context, program string, args ...string) (string, error) {
	path, found := locate.Program(program)
	if !found {
		return "", fmt.Errorf("%s was not found; run the batch on a cluster's login node, or without Slurm", program)
	}
	ctx, cancel := context.WithTimeoutCause(ctx, 2*time.Minute, fmt.Errorf("%s did not answer", program))
	defer cancel()
	return proc.Output(ctx, path, args...)
}

// LogPath is where a task's output goes.
func LogPath(dir string, task int) string { return filepath.Join(dir, strconv.Itoa(task)+".log") }

// Submit returns the array's id.
func Submit(ctx context.Context, a Array) (string, error) {
	file := filepath.Join(a.Dir, "task.sh")
	if err := atomicfile.Write(file, []byte(script)); err != nil {
		return "", err
	}
	r, indices := a.Resources, fmt.Sprintf("0-%d", a.Tasks-1)
	if r.MaxParallel > 0 {
		indices += fmt.Sprintf("%%%d", r.MaxParallel)
	}
	args := []string{"--parsable", "--job-name=" + a.Name, "--array=" + indices, "--export=ALL", "--chdir=" + a.Dir,
		"--output=" + filepath.Join(strings.ReplaceAll(a.Dir, "%", "%%"), "%a.log")}
	for _, option := range [][2]string{{"--partition=", r.Partition}, {"--account=", r.Account}, {"--cpus-per-task=", strconv.Itoa(r.CPUs)},
		{"--mem=", strings.TrimSuffix(strings.ToUpper(r.Memory), "B")}, {"--time=", r.Time}, {"--dependency=afterany:", a.After}} {
		if option[1] != "" && option[1] != "0" {
			args = append(args, option[0]+option[1])
		}
	}
	answer, err := call(ctx, "sbatch", slices.Concat(args, []string{file}, a.Command)...)
	id, _, _ := strings.Cut(answer[strings.LastIndexByte(answer, '\n')+1:], ";")
	return id, err
}

// MaxTasks is the most tasks that the cluster allows in one array.
func MaxTasks(ctx context.Context) (int, error) {
	config, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	most := 1001 // Slurm's default
	for _, match := range regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`).FindAllStringSubmatch(config, -1) {
		if limit, _ := strconv.Atoi(match[1]); strings.HasPrefix(match[0], "Max") || limit < most {
			most = limit
		}
	}
	if most == 0 {
		return 0, fmt.Errorf("this cluster allows no job arrays (MaxArraySize is 0); run the batch with --jobs inside one Slurm job")
	}
	return most, nil
}

// Task names one task of an array.
type Task struct {
	Array string `json:"array"`
	Index int    `json:"index"`
}

// State is Slurm's word for where a task stands, such as PENDING or TIMEOUT.
type State string

// Waiting reports whether the task has yet to start.
func (s State) Waiting() bool {
	return s == "PENDING" || s == "CONFIGURING" || strings.HasPrefix(string(s), "REQUEUE") || s == "RESV_DEL_HOLD"
}

// Ended is also true of the empty state: Slurm forgets a task some minutes after its end.
func (s State) Ended() bool {
	return slices.Contains([]State{"", "COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE"}, s)
}

func user() string { return "--user=" + strconv.Itoa(os.Getuid()) }

// States asks about the tasks of the named arrays. It does without sacct, which not every cluster has.
func States(ctx context.Context, arrays []string) (map[Task]State, error) {
	listing, err := call(ctx, "squeue", "--array", "--all", "--noheader", "--states=all", user(), "--name="+strings.Join(arrays, ","), "--format=%j|%K|%T")
	states := map[Task]State{}
	for line := range strings.Lines(listing) {
		if fields := strings.Split(strings.TrimSpace(line), "|"); len(fields) == 3 {
			if index, err := strconv.Atoi(fields[1]); err == nil {
				states[Task{fields[0], index}] = State(fields[2])
			}
		}
	}
	return states, err
}

// Cancel ends an array's tasks, or only those that have yet to start.
func Cancel(ctx context.Context, array string, waitingOnly bool) error {
	args := []string{"--quiet", user(), "--name=" + array}
	if waitingOnly {
		args = append(args, "--state=PENDING")
	}
	_, err := call(ctx, "scancel", args...)
	return err
}
