// Package session runs Python, MATLAB and Julia modules, in one interpreter for the whole job.
package session

import (
	"context"
	"errors"
	"time"

	"forge-studio/internal/backend"
	"forge-studio/internal/event"
	"forge-studio/internal/workflow"
)

// Config chooses the interpreter.
type Config struct {
	Language workflow.Backend
	// Path is the setting; empty means that the interpreter is searched for.
	Path           string
	Sysimage       string
	StartupTimeout time.Duration
}

// Backend is the backend of one language.
type Backend struct {
	config      Config
	interpreter *interpreter
	worker      *worker
}

// New starts nothing yet.
func New(config Config) *Backend { return &Backend{config: config} }

// Identify finds the interpreter, without starting a session.
func (b *Backend) Identify(ctx context.Context, _ []backend.Step) (backend.Identity, error) {
	if b.interpreter == nil {
		found, err := findInterpreter(ctx, b.config)
		if err != nil {
			return backend.Identity{}, err
		}
		b.interpreter = found
	}
	return b.interpreter.identity, nil
}

// Warm starts the interpreter. If that fails, Run tries again and says why.
func (b *Backend) Warm(events event.Sink) { _ = b.start(context.Background(), events) }

func (b *Backend) start(ctx context.Context, events event.Sink) (err error) {
	if _, err = b.Identify(ctx, nil); err == nil && b.worker == nil {
		b.worker, err = startWorker(b.interpreter, events)
	}
	return err
}

// Run runs the steps in the interpreter.
func (b *Backend) Run(ctx context.Context, call backend.Call) (result backend.Result, err error) {
	if err := b.start(ctx, call.Events); err != nil {
		return result, err
	}
	defer func() {
		if b.worker.ended() {
			b.Close()
		}
	}()
	if err := b.worker.awaitReady(ctx, b.config.StartupTimeout); err != nil {
		return result, err
	}
	result.Outputs, err = backend.Chain(call, func(step backend.Step, inputs []string) ([]string, error) {
		config, err := backend.WriteConfig(call, step, inputs)
		if err != nil {
			return nil, err
		}
		reply, err := b.worker.run(ctx, step.Source, config, call)
		if err != nil {
			return nil, err
		}
		if reply.Type() != "ok" {
			return nil, errors.New(reply.Text("message"))
		}
		observe(&result, reply, step.ID)
		return reply.Texts("output_paths"), nil
	})
	return result, err
}

// Close ends the interpreter.
func (b *Backend) Close() {
	if b.worker != nil {
		b.worker.close()
		b.worker = nil
	}
}
