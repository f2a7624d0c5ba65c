package studio

import (
	"context"
	"path/filepath"
	"time"

	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/hardware"
	"forge-studio/internal/library"
	"forge-studio/internal/settings"
	"forge-studio/internal/watch"
)

// StartBackground follows files that are edited outside, detects the hardware, and samples the load.
func (s *Studio) StartBackground() {
	const poll = 3 * time.Second
	named := func(name string) func(string) bool {
		return func(path string) bool { return filepath.Base(path) == name }
	}
	watch.Folders{Roots: []string{filepath.Dir(s.folders.SettingsFile)}, Keep: named(filepath.Base(s.folders.SettingsFile)), Poll: poll}.
		OnChange(s.ctx, func() {
			s.settings.Reload()
			s.announce(event.KindSettings)
			s.Detect(s.ctx)
		})
	roots := []string{s.folders.Workflows, s.folders.Palette, s.folders.Packs}
	if s.folders.Legacy != "" {
		roots = append(roots, filepath.Join(s.folders.Legacy, "workflows"), filepath.Join(s.folders.Legacy, "palette"))
	}
	watch.Folders{Roots: roots, Recursive: true, Keep: library.IsYAML, Poll: poll}.OnChange(s.ctx, func() { s.announce(event.KindWorkflows) })
	watch.Folders{Roots: []string{s.folders.Data}, Keep: named("history.jsonl"), Poll: poll}.OnChange(s.ctx, func() { s.announce(event.KindHistory) })
	go s.Detect(s.ctx)
	go s.sampleUsage()
	go s.watchForUpdates()
}

func (s *Studio) sampleUsage() {
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-time.After(seconds(s.Settings().Monitor.SampleSeconds)):
			if s.busy() {
				s.publish(event.Event{Kind: event.KindUsage, Stage: event.NoStage, Time: time.Now(), Usage: new(hardware.Sample(s.ctx))})
			}
		}
	}
}

func seconds(count float64) time.Duration { return time.Duration(count * float64(time.Second)) }

// Detect looks at the machine now.
func (s *Studio) Detect(ctx context.Context) hardware.Report {
	report := hardware.Detect(ctx, s.Settings())
	s.hardware.Store(&report)
	s.announce(event.KindHardware)
	return report
}

// Hardware returns what was last detected, or nil before that.
func (s *Studio) Hardware() *hardware.Report { return s.hardware.Load() }

// DetectTool searches for python, matlab, julia, forge or slurm, whatever the settings say.
func (s *Studio) DetectTool(ctx context.Context, name string) hardware.Tool {
	return s.TestTool(ctx, name, "")
}

// TestTool asks the tool at path for its version.
func (s *Studio) TestTool(ctx context.Context, name, path string) hardware.Tool {
	return hardware.Probe(ctx, name, path, s.Settings().Forge.Variant)
}

// Settings returns the current settings.
func (s *Studio) Settings() settings.Settings { return s.settings.Settings() }

// Notices says what is wrong with the settings file.
func (s *Studio) Notices() []string { return s.settings.Notices() }

// EnsureSettingsFile writes the settings file if there is none, so that an editor can open it.
func (s *Studio) EnsureSettingsFile() error { return s.settings.EnsureFile() }

// SetSetting changes a setting by its dotted key. Text is read as the setting's type.
func (s *Studio) SetSetting(key string, value any) error {
	defer s.announce(event.KindSettings)
	return s.settings.Set(key, value)
}

// ResetSettings returns one setting to its default, or all for an empty key.
func (s *Studio) ResetSettings(key string) error {
	defer s.announce(event.KindSettings)
	return s.settings.Reset(key)
}

// CacheUsage is how full the cache is.
type CacheUsage struct {
	Entries int   `json:"entries"`
	Bytes   int64 `json:"bytes"`
}

// UsageOf adds entries up.
func UsageOf(entries []cache.Entry) CacheUsage {
	usage := CacheUsage{Entries: len(entries)}
	for _, entry := range entries {
		usage.Bytes += entry.Bytes
	}
	return usage
}

// CacheEntries lists the cache, the most recently used first.
func (s *Studio) CacheEntries() ([]cache.Entry, error) { return s.cache.List() }

// CacheUsage adds the cache up.
func (s *Studio) CacheUsage() (CacheUsage, error) {
	entries, err := s.cache.List()
	return UsageOf(entries), err
}

// PruneCache removes damaged entries, and old ones until the cache is within its limit.
func (s *Studio) PruneCache(all bool) (removed CacheUsage, err error) {
	limit := gigabytes(s.Settings().Cache.MaxGB)
	if all {
		limit = 0
	}
	entries, err := s.cache.Prune(limit)
	return UsageOf(entries), err
}

// ClearCache empties the cache.
func (s *Studio) ClearCache() error {
	_, err := s.PruneCache(true)
	return err
}

func gigabytes(count float64) int64 { return int64(count * 1e9) }
