package bridge

import (
	"fmt"
	"net/url"
	"os"
	"slices"

	"forge-studio/internal/feed"
	"forge-studio/internal/hardware"
	"forge-studio/internal/history"
	"forge-studio/internal/settings"
	"forge-studio/internal/uistate"
)

// Snapshot is all that a page needs after a start or a reload.
type Snapshot struct {
	Settings settings.Settings `json:"settings"`
	Folders  settings.Folders  `json:"folders"`
	Hardware *hardware.Report  `json:"hardware"`
	Choices  uistate.Choices   `json:"choices"`
	Recent   []string          `json:"recent"`
	Job      *history.Record   `json:"job"`
	Feed     feed.Update       `json:"feed"`
	// Opened is given only to the first page.
	Opened []Opened `json:"opened"`
}

// Boot returns the snapshot. The page listens for events before it calls this.
func (a *API) Boot() (snapshot Snapshot, err error) {
	defer a.settle(&snapshot, &err)
	snapshot = Snapshot{
		Settings: a.studio.Settings(), Folders: a.studio.Folders(),
		Choices: a.state.Get().Choices, Recent: a.Recent(), Feed: a.feed.Snapshot(),
		Hardware: a.studio.Hardware(), Job: a.studio.ActiveJob(),
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	snapshot.Opened = a.waiting
	a.booted, a.waiting, a.unsaved = true, nil, ""
	return snapshot, nil
}

// Acknowledge says that the page has drawn the updates up to seq, and is ready for more.
func (a *API) Acknowledge(seq uint64) { a.feed.Acknowledge(seq) }

// Recent lists the last input files that still exist.
func (a *API) Recent() []string {
	return slices.DeleteFunc(slices.Clone(a.state.Get().Recent), func(path string) bool {
		_, err := os.Stat(path)
		return err != nil
	})
}

// Remember stores the page's choices for the next start.
func (a *API) Remember(choices uistate.Choices) error {
	if err := a.grants.Check(choices.OutputDir); err != nil {
		return err
	}
	// What is stored here is granted at the next start, so a path that was never picked is left out.
	for id, values := range choices.Values {
		for key, path := range a.fileValues(id, values) {
			if a.grants.Check(path) != nil {
				delete(values, key)
			}
		}
	}
	return a.state.Change(func(s *uistate.State) { s.Choices = choices })
}

// grantRemembered admits the paths that the user picked in earlier sessions.
func (a *API) grantRemembered() {
	state := a.state.Get()
	a.grant(state.Recent...)
	a.grant(state.Choices.OutputDir)
	for id, values := range state.Choices.Values {
		for _, path := range a.fileValues(id, values) {
			a.grant(path)
		}
	}
}

// SetUnsaved names the work that quitting would lose, or is empty.
func (a *API) SetUnsaved(what string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.unsaved = what
}

// OpenLink shows a web page in the system's browser.
func (a *API) OpenLink(link string) error {
	parsed, err := url.Parse(link)
	if err != nil || parsed.Host == "" || (parsed.Scheme != "https" && parsed.Scheme != "http") {
		return fmt.Errorf("%q is not a web address", link)
	}
	a.host.OpenURL(parsed.String())
	return nil
}

// CopyText puts text on the clipboard.
func (a *API) CopyText(text string) error { return a.host.CopyText(text) }

// QuitQuestion is what to ask before quitting, or empty if nothing would be lost.
func (w Window) QuitQuestion() string {
	if queue, err := w.API.studio.Queue(); err == nil && queue.Active() && !queue.View(0, 0).Config.Slurm {
		return "A batch is still running. Stop it and quit? Its queue is kept for the next start."
	}
	if job := w.API.studio.ActiveJob(); job != nil && job.State == history.Running {
		return "A job is still running. Stop it and quit? You can resume it from History."
	}
	w.API.mu.Lock()
	defer w.API.mu.Unlock()
	if w.API.unsaved != "" {
		return "Quit and lose " + w.API.unsaved + "?"
	}
	return ""
}

// Size is the window's last size.
func (w Window) Size() uistate.Size { return w.API.state.Get().Size }

// Resized stores the window's size. A maximised window keeps the size that it had before.
func (w Window) Resized(size uistate.Size) error {
	return w.API.state.Change(func(s *uistate.State) {
		if size.Maximised {
			size.Width, size.Height = s.Size.Width, s.Size.Height
		}
		s.Size = size
	})
}
