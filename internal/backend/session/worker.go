package session

import (
	"context"
	"crypto/rand"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/backend"
	"forge-studio/internal/backend/wire"
	"forge-studio/internal/event"
	"forge-studio/internal/proc"
	"forge-studio/internal/scratch"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

//go:embed python/*.py matlab/*.m julia/*.jl
var dispatchers embed.FS

// A message is a line of FORGE_RESP: and JSON that starts with the session's token, which nothing
// that a step prints can know. It is short enough to be written to a pipe in one piece: a longer one
// goes into a file in the session's folder, and a "spooled" message names that file.
const (
	responsePrefix = "FORGE_RESP:"
	folderVariable = "FORGE_STUDIO_SESSION"
	tokenVariable  = "FORGE_STUDIO_TOKEN"
)

// worker is a running interpreter.
type worker struct {
	interpreter *interpreter
	dir         string
	removeDir   func()
	marker      string
	process     *proc.Process
	ready       chan struct{}
	replies     chan wire.Message
	tail        proc.Tail
	decoder     wire.Decoder

	mu     sync.Mutex
	events event.Sink
	mirror *source.Mirror
}

func startWorker(in *interpreter, events event.Sink) (*worker, error) {
	dir, removeDir, err := scratch.New()
	if err != nil {
		return nil, err
	}
	token := rand.Text()
	w := &worker{interpreter: in, dir: dir, removeDir: removeDir, marker: responsePrefix + `{"token":"` + token + `",`, events: events,
		ready: make(chan struct{}), replies: make(chan wire.Message, 1)}
	files, err := fs.Sub(dispatchers, string(in.language))
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err == nil {
		events(event.Event{Kind: event.KindWorker, Worker: &event.Worker{Backend: string(in.language)}})
		w.process, err = proc.Start(proc.Spec{Path: in.path, Args: in.args(dir), Dir: dir, Input: w.readsStdin(), OnLine: w.line,
			Env: append([]string{folderVariable + "=" + dir, tokenVariable + "=" + token}, in.env...)})
	}
	if err != nil {
		removeDir()
		return nil, err
	}
	return w, nil
}

// readsStdin is for Python, which can hide its input from a step. `matlab -batch` has no input, so
// the others look for each request in a file.
func (w *worker) readsStdin() bool { return w.interpreter.language == workflow.Python }

func (w *worker) line(line string) {
	w.mu.Lock()
	events, mirror := w.events, w.mirror
	w.mu.Unlock()
	var message wire.Message
	if strings.HasPrefix(line, w.marker) {
		message = wire.Parse(strings.TrimPrefix(line, responsePrefix))
	}
	if message.Type() == "spooled" {
		message = wire.Parse(string(w.takeFile(message)))
	}
	switch message.Type() {
	case "":
		if mirror != nil {
			line = mirror.Unmirror(line)
		}
		w.tail.Add(line)
		events.Log(event.Info, line)
	case "ready":
		events.Logf(event.Info, "%s %s is ready (%s)", w.interpreter.title, message.Text("version"), w.interpreter.path)
		events(event.Event{Kind: event.KindWorker, Worker: &event.Worker{Backend: string(w.interpreter.language), Ready: true}})
		if !closed(w.ready) {
			close(w.ready)
		}
	case "ok", "error":
		if mirror != nil {
			message["message"] = mirror.Unmirror(message.Text("message"))
			for _, item := range message.Objects("packages") { // a Julia step may activate its own folder
				item["path"] = mirror.Unmirror(item.Text("path"))
			}
		}
		select {
		case w.replies <- message:
		default:
		}
	case "image_preview":
		if planes := wire.RawPlanes(message, w.takeFile(message)); len(planes) > 0 {
			wire.SendPreview(message, planes, events)
		}
	case "log":
		w.tail.Add(message.Text("message"))
		fallthrough
	default:
		w.decoder.Send(message, events)
	}
}

func (w *worker) takeFile(message wire.Message) []byte {
	path := filepath.Join(w.dir, filepath.Base(message.Text("file")))
	data, _ := os.ReadFile(path)
	_ = os.Remove(path)
	return data
}

func closed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}

func (w *worker) ended() bool { return closed(w.process.Done()) }

func (w *worker) awaitReady(ctx context.Context, timeout time.Duration) error {
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf(
		"%s did not start within %s; check it with `forge-studio doctor`, or raise the setting pipeline.startup_timeout_seconds", w.interpreter.title, timeout))
	defer cancel()
	select {
	case <-w.ready:
		return nil
	case <-w.process.Done():
		return w.tail.Explain(w.interpreter.title, w.process.Wait())
	case <-ctx.Done():
		w.process.Stop()
		return context.Cause(ctx)
	}
}

// run runs one step, and returns its "ok" or "error" message.
func (w *worker) run(ctx context.Context, code *source.Set, config string, call backend.Call) (wire.Message, error) {
	request := map[string]any{"type": "run", "config_path": config, "output_dir": call.Dir}
	var mirror *source.Mirror
	if w.interpreter.language == workflow.Python { // it takes the code from us, under the originals' names
		request["module_path"], request["roots"], request["sources"] = code.Module, code.Roots, code.Code
	} else {
		var err error
		if mirror, err = code.Mirror(w.dir); err != nil {
			return nil, err
		}
		defer mirror.HandBack()
		request["module_path"], request["roots"] = mirror.Path(code.Module), mirror.Roots()
	}
	w.mu.Lock()
	w.events, w.mirror = call.Events, mirror
	w.mu.Unlock()
	w.tail.Clear()
	if err := w.send(request); err != nil {
		return nil, err
	}
	select {
	case reply := <-w.replies:
		return reply, nil
	case <-w.process.Done():
		return nil, w.tail.Explain(w.interpreter.title, w.process.Wait())
	case <-ctx.Done():
		w.process.Stop()
		return nil, context.Cause(ctx)
	}
}

func (w *worker) send(request map[string]any) error {
	line, err := json.Marshal(request)
	if err != nil {
		return err
	}
	if !w.readsStdin() {
		return atomicfile.Write(filepath.Join(w.dir, "request.json"), line)
	}
	go func() { _, _ = w.process.Input.Write(append(line, '\n')) }() // a worker that is gone shows as Done
	return nil
}

// close lets an idle interpreter leave by itself, so that MATLAB gives its licence back.
func (w *worker) close() {
	if closed(w.ready) && !w.ended() && w.send(map[string]any{"type": "exit"}) == nil {
		select {
		case <-w.process.Done():
		case <-time.After(time.Second):
		}
	}
	w.process.Kill()
	w.removeDir()
}
