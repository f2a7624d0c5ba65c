package history

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/event"
	"forge-studio/internal/filelock"
	"forge-studio/internal/workflow"
)

// The files of a job's folder.
const (
	RecordName = "job.json"
	EventsName = "events.jsonl"
	lockName   = ".lock"
)

// ErrInUse is the error for a job that a process is running.
var ErrInUse = errors.New("the job is running")

// Claim marks a job's folder as in use until release is called, or the process ends.
func Claim(dir string) (release func(), err error) {
	// Load takes the lock for an instant, to see whether anybody has it.
	for range 10 {
		if release, err = filelock.TryAcquire(filepath.Join(dir, lockName)); !errors.Is(err, filelock.ErrHeld) {
			return release, err
		}
		time.Sleep(20 * time.Millisecond)
	}
	return nil, ErrInUse
}

// Save writes job.json.
func (r *Record) Save() error { return atomicfile.WriteJSON(filepath.Join(r.JobDir, RecordName), r) }

// Load reads a job from its folder, also one that was moved. A running job whose process is gone
// is given as interrupted.
func Load(dir string) (Record, error) {
	record, err := Read(dir)
	if err != nil || record.State != Running || filelock.Held(filepath.Join(dir, lockName)) {
		return record, err
	}
	// It may have ended well just now.
	if record, err = Read(dir); err == nil && record.State == Running {
		record.State, record.Error = Interrupted, "the job was interrupted; resume goes on from its first unfinished stage"
		record.ResetUnfinished()
	}
	return record, err
}

// Read is Load for the process that has claimed the folder: it gives the state as it was written.
func Read(dir string) (Record, error) {
	var record Record
	data, err := os.ReadFile(filepath.Join(dir, RecordName))
	if errors.Is(err, fs.ErrNotExist) {
		return record, fmt.Errorf("the job's folder %s was moved or deleted, or its disk is not there: %w", dir, fs.ErrNotExist)
	}
	if err == nil {
		err = json.Unmarshal(data, &record)
	}
	switch {
	case record.FormatVersion > FormatVersion:
		err = errors.New("it was written by a newer release; update FORGE Studio")
	case err == nil && record.JobID == "":
		err = errors.New("it is not a job's record")
	}
	if err != nil {
		return Record{}, fmt.Errorf("cannot read %s: %w", filepath.Join(dir, RecordName), err)
	}
	record.moveTo(dir)
	return record, nil
}

// ResetUnfinished makes stages that were cut off pending again.
func (r *Record) ResetUnfinished() {
	for i := range r.Stages {
		if stage := &r.Stages[i]; stage.Status == StageRunning || stage.Status == StageGated {
			stage.Status, stage.Deadline, stage.Gate = StagePending, nil, nil
		}
	}
}

func (r *Record) moveTo(dir string) {
	old := r.JobDir
	if r.JobDir = dir; old == dir {
		return
	}
	move := func(path string) string {
		if inside, err := filepath.Rel(old, path); err == nil && filepath.IsLocal(inside) {
			return filepath.Join(dir, inside)
		}
		return path
	}
	lists := [][]string{r.OutputPaths}
	for i := range r.Stages {
		stage := &r.Stages[i]
		stage.Dir, lists = move(stage.Dir), append(lists, stage.OutputPaths, stage.Published)
		if stage.Gate != nil {
			stage.Gate.MaskPath, stage.Gate.BackgroundPath = move(stage.Gate.MaskPath), move(stage.Gate.BackgroundPath)
		}
	}
	for _, list := range lists {
		for i := range list {
			list[i] = move(list[i])
		}
	}
}

// Summary returns the job's line in the index.
func (r *Record) Summary() Summary {
	summary := Summary{JobID: r.JobID, State: r.State, JobDir: r.JobDir, CreatedAt: r.CreatedAt, Seconds: r.Seconds,
		WorkflowID: r.WorkflowID, WorkflowName: r.WorkflowName, InputPath: r.InputPath}
	if i := slices.IndexFunc(r.OutputPaths, func(path string) bool { return workflow.FormatOf(path) == "nifti" }); i >= 0 {
		summary.Image = r.OutputPaths[i]
	}
	return summary
}

// Events returns the last limit events of a job, passing over a line that a crash cut short.
func Events(dir string, limit int) ([]event.Event, error) {
	file, err := os.Open(filepath.Join(dir, EventsName))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var lines [][]byte
	scanner := bufio.NewScanner(file)
	scanner.Buffer(nil, 1<<20)
	for scanner.Scan() {
		if lines = append(lines, slices.Clone(scanner.Bytes())); limit > 0 && len(lines) > limit {
			lines = lines[1:]
		}
	}
	events := []event.Event{}
	for _, line := range lines {
		var e event.Event
		if json.Unmarshal(line, &e) == nil {
			events = append(events, e)
		}
	}
	return events, scanner.Err()
}
