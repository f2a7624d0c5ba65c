package job

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/google/uuid"

	"forge-studio/internal/history"
	"forge-studio/internal/workflow"
)

// Place is a job's id and folder. It can be chosen before the job is made.
type Place struct {
	ID  string `json:"id"`
	Dir string `json:"dir"`
}

// NewPlace names a folder inside outputDir after the input, the time and a new id.
func NewPlace(outputDir, input string) Place {
	id := uuid.NewString()
	base, _ := workflow.SplitName(input)
	base = strings.ToValidUTF8(base[:min(len(base), 100)], "")
	return Place{ID: id, Dir: filepath.Join(outputDir, base+time.Now().Format("_20060102-150405_")+id[:8])}
}

// Start makes the job's folder, and runs the job in the background until it ends or ctx does.
func (j *Job) Start(ctx context.Context, place Place) error {
	if err := MissingError(j.Missing()); err != nil {
		return err
	}
	if err := os.MkdirAll(place.Dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the job's folder; choose an output folder that you can write to: %w", err)
	}
	release, err := history.Claim(place.Dir)
	if err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(place.Dir, history.RecordName)); err == nil {
		release()
		return fmt.Errorf("%s already holds a job", place.Dir)
	}
	j.record, j.release = j.newRecord(place), release
	if err = j.launch(ctx, 0); err != nil {
		_ = os.RemoveAll(place.Dir)
	}
	return err
}

func (j *Job) newRecord(place Place) history.Record {
	w := j.spec.Snapshot.Workflow
	record := history.Record{FormatVersion: history.FormatVersion, JobID: place.ID, JobDir: place.Dir, CreatedAt: time.Now(),
		WorkflowID: w.ID, WorkflowName: w.Name, WorkflowPath: j.spec.Snapshot.Path, Viewer: w.Viewer,
		InputPath: j.spec.Input.Path, InputDigests: map[string]string{}, OutputPaths: []string{}}
	for i := range j.stages {
		record.Stages = append(record.Stages, j.pendingStage(&j.stages[i], place.Dir))
	}
	return record
}

func (j *Job) pendingStage(st *stage, jobDir string) history.Stage {
	params := map[string]any{}
	for _, step := range st.steps {
		for name, value := range step.Values {
			params[step.ID+"."+name] = value
		}
	}
	return history.Stage{Name: st.Name, Type: st.Type, Backend: st.Backend, Status: history.StagePending, Params: params, OutputPaths: []string{},
		Dir: filepath.Join(jobDir, fmt.Sprintf("stage_%d_%s", st.index, workflow.Slug(st.Name, "stage"))), Display: st.Output.For(j.spec.Input.Path)}
}

// Resume runs a job again in its own folder, from its first unfinished stage. The job must have
// been prepared from the snapshot and options in that folder.
func (j *Job) Resume(ctx context.Context, dir string) error {
	release, err := history.Claim(dir)
	if err != nil {
		return err
	}
	first, err := j.reopen(dir)
	if err != nil {
		release()
		return err
	}
	j.release = release
	return j.launch(ctx, first)
}

func (j *Job) reopen(dir string) (first int, err error) {
	if j.record, err = history.Read(dir); err != nil {
		return 0, err
	}
	if len(j.record.Stages) != len(j.stages) {
		return 0, fmt.Errorf("the workflow in %s is not the one that the job began with; run the job anew", dir)
	}
	for path, digest := range j.record.InputDigests {
		if now, err := j.env.Cache.Digests.Of(path); err != nil || now != digest {
			return 0, fmt.Errorf("%s has changed or gone since the job began, so its finished stages no longer hold; use rerun", path)
		}
	}
	for first < len(j.stages) && j.intact(j.record.Stages[first]) {
		first++
	}
	for i := first; i < len(j.stages); i++ {
		j.record.Stages[i] = j.pendingStage(&j.stages[i], dir)
	}
	return first, MissingError(j.missingFrom(first))
}

// intact reports whether a stage is finished, and its files are still what it wrote.
func (j *Job) intact(done history.Stage) bool {
	for name, digest := range done.Digests {
		if now, err := j.env.Cache.Digests.Of(filepath.Join(done.Dir, name)); err != nil || now != digest {
			return false
		}
	}
	return done.Status.Finished()
}

// launch takes over the claim on the folder.
func (j *Job) launch(ctx context.Context, first int) (err error) {
	j.record.State, j.record.Error, j.record.Options, j.record.AppVersion = history.Running, "", j.spec.Options, j.env.Version
	j.record.Host, _ = os.Hostname()
	if err = j.spec.Snapshot.Save(j.record.JobDir); err == nil {
		err = j.record.Save()
	}
	if err == nil {
		err = j.env.Index.Put(j.record.Summary())
	}
	if err == nil {
		j.journal, err = openJournal(j.record.JobDir)
	}
	if err != nil {
		j.release()
		return err
	}
	ctx, j.cancel = context.WithCancelCause(ctx)
	go j.run(ctx, first)
	return nil
}
