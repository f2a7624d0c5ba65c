package studio

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"forge-studio/internal/batch"
	"forge-studio/internal/batch/slurm"
	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/library"
	"forge-studio/internal/settings"
	"forge-studio/internal/source"
)

// RunBatch queues paths and starts the queue. The same paths and recipe lead to the same queue, in
// the output folder, so a batch that was cut off goes on. With watch, folders among the paths are watched.
func (s *Studio) RunBatch(paths []string, config batch.Config, watch, anew bool) (*batch.Queue, error) {
	paths, config = absolutePaths(paths), s.absoluteConfig(config)
	identity := fmt.Appendf(nil, "%q %q %s %v", slices.Compact(slices.Sorted(slices.Values(paths))), config.Glob, config.Recipe(), config.Options.NoCache)
	redo := batch.RedoOutdated
	if watch {
		config.Watch = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !batch.IsFolder(path) })
		if paths, redo = slices.DeleteFunc(paths, batch.IsFolder), batch.RedoNothing; len(config.Watch) == 0 {
			return nil, errors.New("--watch needs a folder that exists")
		}
	}
	if anew {
		redo = batch.RedoAll
	}
	if _, err := s.batchSnapshots(s.ctx, config); err != nil { // before a folder is made
		return nil, err
	}
	dir := filepath.Join(config.OutputDir, "batch_"+cache.DigestOf(identity)[:12])
	queue, err := s.openQueue(dir)
	if err != nil {
		return nil, err
	}
	if _, err := queue.Add(paths, config.Glob); err != nil {
		return nil, err
	}
	if queue.View(0, 0).Total == 0 && !watch {
		return nil, errors.Join(fmt.Errorf("no file there matches %s; give other patterns with --glob", config.Glob), s.dropQueue(dir))
	}
	return queue, queue.Start(s.ctx, config, redo)
}

func absolutePaths(paths []string) []string {
	absolute := make([]string, len(paths))
	for i, path := range paths {
		absolute[i] = settings.AbsolutePath(path)
	}
	return absolute
}

func (s *Studio) absoluteConfig(config batch.Config) batch.Config {
	config.OutputDir, config.Watch = s.outputDir(config.OutputDir), absolutePaths(config.Watch)
	if config.Glob == "" {
		config.Glob = batch.DefaultGlob
	}
	config.Options.CalibrationPath = settings.AbsolutePath(config.Options.CalibrationPath)
	if entry, err := s.library.Open(config.Workflow); config.Workflow != "" && err == nil && entry.Workflow != nil {
		if config.Options = absoluteOptions(entry.Workflow, config.Options); entry.Path != "" && entry.ID != config.Workflow {
			config.Workflow = entry.Path
		}
	}
	return config
}

func (s *Studio) openQueue(dir string) (*batch.Queue, error) {
	queue, err := batch.Open(dir, batch.Host{Snapshots: s.batchSnapshots, Start: s.startTask, Digest: s.cache.Digests.Of, Adopt: s.index.Put,
		Changed: func() { s.announce(event.KindBatch) },
		Cluster: func() (settings.Slurm, []string) {
			resources := s.Settings().Slurm
			if resources.Executable == "" {
				resources.Executable = s.executable()
			}
			return resources, []string{resources.Executable, "batch-task"}
		}})
	if err == nil {
		s.queue.Store(queue)
	}
	return queue, err
}

func (s *Studio) dropQueue(dir string) error {
	if queue := s.queue.Swap(nil); queue != nil {
		queue.Close()
	}
	return os.RemoveAll(dir)
}

// batchSnapshots reads the named workflow, and refuses it if no file could run. Without a name it
// reads every workflow that a protocol could match.
func (s *Studio) batchSnapshots(ctx context.Context, config batch.Config) (map[string]*source.Snapshot, error) {
	snapshots := map[string]*source.Snapshot{}
	if config.Workflow == "" {
		for _, entry := range s.library.Workflows(library.User, library.Pack) {
			if entry.Workflow != nil && entry.Workflow.ProtocolMatch != nil {
				snapshots[entry.ID] = s.finder().Take(entry.Workflow, entry.Path, entry.Text)
			}
		}
		return snapshots, nil
	}
	snapshot, err := s.snapshotFor(ctx, Request{Workflow: config.Workflow})
	if err != nil {
		return nil, err
	}
	snapshots[config.Workflow] = snapshot
	trial, err := job.Prepare(ctx, s.environment(snapshot), job.Spec{Snapshot: snapshot, Options: config.Options})
	if err != nil || config.Slurm { // the nodes may have what this machine lacks
		return snapshots, err
	}
	packages, err := s.missingRequirements(ctx, snapshot)
	return snapshots, refusal(snapshot, trial.Missing(), packages, err)
}

func (s *Studio) startTask(ctx context.Context, task batch.Task) (started *job.Job, err error) {
	r := Request{InputPath: task.Path, Workflow: task.Config.Workflow, Options: task.Config.Options, Unattended: task.Config.Unattended, stepAside: task.StepAside}
	if record, loadErr := history.Load(task.Place.Dir); loadErr == nil {
		started, err = s.relaunch(ctx, record, r, false)
	} else if r.Workflow, err = s.workflowFor(ctx, r); err == nil {
		snapshot, taken := task.Snapshots[r.Workflow]
		if !taken {
			snapshot, err = s.snapshotFor(ctx, r)
		}
		if err == nil {
			started, err = s.launch(ctx, snapshot, r, task.Place)
		}
	}
	if held := s.reviewing.Load(); err == nil && (held == nil || !held.AtGate()) {
		s.active.Store(started)
		s.announceJob(started)
	}
	return started, err
}

// announceJob tells the window to look at a job that has become the active one.
func (s *Studio) announceJob(active *job.Job) {
	record := active.Record()
	s.publish(event.Event{Kind: event.KindState, JobID: record.JobID, Stage: event.NoStage, Time: record.CreatedAt, State: &event.State{Job: string(record.State)}})
}

// RunBatchTask runs one task of a Slurm array, on a node.
func (s *Studio) RunBatchTask(ctx context.Context, queueDir string, task slurm.Task) error {
	return batch.RunTask(ctx, queueDir, task, s.startTask)
}
