package batch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/batch/slurm"
	"forge-studio/internal/job"
)

func arrayDir(queueDir, array string) string { return filepath.Join(queueDir, "slurm", array) }

// failurePath is where a task says why its job failed or was refused.
func failurePath(queueDir string, task slurm.Task) string {
	return filepath.Join(arrayDir(queueDir, task.Array), strconv.Itoa(task.Index)+".error")
}

func writeArray(queueDir, array string, items []Item) error {
	if err := os.MkdirAll(arrayDir(queueDir, array), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteJSON(filepath.Join(arrayDir(queueDir, array), "items.json"), items)
}

// RunTask is what a node does for one task. It reads the queue without opening it.
func RunTask(ctx context.Context, queueDir string, which slurm.Task, start func(context.Context, Task) (*job.Job, error)) error {
	task, err := readTask(queueDir, which)
	if err == nil {
		err = runTask(ctx, task, start)
	}
	if err != nil && ctx.Err() == nil { // if Slurm stopped us, its own word says why
		return errors.Join(err, atomicfile.Write(failurePath(queueDir, which), []byte(err.Error())))
	}
	return err
}

func readTask(queueDir string, which slurm.Task) (Task, error) {
	var items []Item
	data, err := os.ReadFile(filepath.Join(arrayDir(queueDir, which.Array), "items.json"))
	if err == nil {
		err = json.Unmarshal(data, &items)
	}
	if err != nil {
		return Task{}, err
	}
	if which.Index < 0 || which.Index >= len(items) {
		return Task{}, fmt.Errorf("the array %s has no task %d", which.Array, which.Index)
	}
	h, err := readHeader(queueDir)
	if err != nil {
		return Task{}, err
	}
	h.Config.Unattended = true
	task := Task{Path: items[which.Index].Path, Place: items[which.Index].Job, Config: h.Config}
	task.Snapshots, err = loadSnapshots(queueDir, h)
	return task, err
}
