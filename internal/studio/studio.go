// Package studio is the one facade that the window and the command line share.
package studio

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"forge-studio/internal/applog"
	"forge-studio/internal/batch"
	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/hardware"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/library"
	"forge-studio/internal/settings"
	"forge-studio/internal/update"
)

// Options set a Studio up. The zero value is the user's own.
type Options struct {
	// Home puts all folders below one, as FORGE_STUDIO_HOME does.
	Home string
	// Executable is the forge-studio binary that runs the built-in engine; by default, this one.
	Executable string
}

// Studio is the app. Its methods are safe for concurrent use.
type Studio struct {
	options  Options
	folders  settings.Folders
	settings *settings.Store
	library  library.Library
	cache    *cache.Cache
	index    *history.Index
	log      *zerolog.Logger
	hardware atomic.Pointer[hardware.Report]
	updater  func() *update.Updater

	// ctx ends with Close, and everything in the background with it.
	ctx    context.Context
	cancel context.CancelFunc

	// starting is held while a job is being started, so that two cannot start at once.
	starting sync.Mutex
	active   atomic.Pointer[job.Job]
	// reviewing is a batch's job that stays the active one while its gate waits.
	reviewing atomic.Pointer[job.Job]
	queue     atomic.Pointer[batch.Queue]

	events      sync.Mutex
	seq         uint64
	subscribers map[*event.Sink]bool
}

// Open reads the settings, and nothing else yet.
func Open(options Options) (*Studio, error) {
	folders := settings.FindFolders()
	if options.Home != "" {
		folders = settings.FoldersBelow(options.Home)
	}
	s := &Studio{options: options, folders: folders, settings: settings.Open(folders.SettingsFile), library: library.Library{Folders: folders},
		cache: cache.Open(folders.Cache), index: history.OpenIndex(folders.Data), subscribers: map[*event.Sink]bool{}}
	s.log = applog.New(folders.Logs, func() string { return s.Settings().Log.Level })
	s.updater = sync.OnceValue(s.newUpdater)
	s.ctx, s.cancel = context.WithCancel(context.Background())
	return s, nil
}

// Close cancels the jobs on this machine, and waits until their processes are gone. Slurm's go on.
func (s *Studio) Close() {
	s.cancel()
	if queue := s.queue.Load(); queue != nil {
		queue.Close()
	}
	s.starting.Lock()
	defer s.starting.Unlock()
	if active := s.active.Load(); active != nil {
		<-active.Done()
	}
}

// Folders says where the app keeps things.
func (s *Studio) Folders() settings.Folders { return s.folders }

// Logger writes to the log file.
func (s *Studio) Logger() *zerolog.Logger { return s.log }

// Subscribe delivers every event in order, one at a time. The sink must not wait for the Studio.
func (s *Studio) Subscribe(sink event.Sink) (unsubscribe func()) {
	s.events.Lock()
	defer s.events.Unlock()
	s.subscribers[&sink] = true
	return func() {
		s.events.Lock()
		defer s.events.Unlock()
		delete(s.subscribers, &sink)
	}
}

func (s *Studio) publish(e event.Event) {
	s.events.Lock()
	defer s.events.Unlock()
	s.seq++
	e.Seq = s.seq
	for sink := range s.subscribers {
		(*sink)(e)
	}
}

// announce says that something about the app has changed.
func (s *Studio) announce(kind event.Kind) {
	s.publish(event.Event{Kind: kind, Stage: event.NoStage, Time: time.Now()})
}
