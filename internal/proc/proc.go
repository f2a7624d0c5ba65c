// Package proc starts every child process, and sees to it that none outlives us.
package proc

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// grace is the time between the interrupt and the kill.
	grace = 1500 * time.Millisecond
	// drain is how long, in all, we wait on a pipe that a detached process still holds open, and
	// drainBytes is more than the child can have left in it.
	drain      = 500 * time.Millisecond
	drainBytes = 2 << 20
)

var yielding atomic.Bool

// LowerPriority has later children yield to this process when the cores are full, so that a window stays
// responsive. Windows favours the window by itself.
func LowerPriority() { yielding.Store(true) }

// Spec describes a child. Its arguments never pass through a shell.
type Spec struct {
	Path string
	Args []string
	Dir  string
	// Env is added to our own environment.
	Env []string
	// Input asks for a pipe to the child's standard input, which is empty otherwise.
	Input bool
	// OnLine gets each line of standard output and standard error, in order, from one goroutine.
	OnLine func(line string)
}

// Process is a running child, with all that it has started.
type Process struct {
	// Input is set where the Spec asked for it.
	Input io.WriteCloser

	tree     *tree
	done     chan struct{}
	err      error
	exited   atomic.Bool
	stopOnce sync.Once
}

// Start starts a child.
func Start(spec Spec) (*Process, error) {
	output, childOutput, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOutput.Close()
	cmd := exec.Command(spec.Path, spec.Args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = spec.Dir, childOutput, childOutput
	cmd.Env = append(cmd.Environ(), spec.Env...)
	p := &Process{done: make(chan struct{})}
	if spec.Input {
		p.Input, err = cmd.StdinPipe()
	}
	if err == nil {
		p.tree, err = startTree(cmd)
	}
	if err != nil {
		_ = output.Close()
		return nil, fmt.Errorf("cannot start %s: %w", spec.Path, err)
	}
	go p.supervise(cmd, output, spec.OnLine)
	return p, nil
}

func (p *Process) supervise(cmd *exec.Cmd, output *os.File, onLine func(string)) {
	read := make(chan struct{})
	go func() {
		defer close(read)
		timeLeft, bytesLeft := drain, drainBytes
		readLines(readerFunc(func(buffer []byte) (int, error) {
			if !p.exited.Load() {
				return output.Read(buffer)
			}
			if bytesLeft <= 0 {
				return 0, io.EOF
			}
			deadline := time.Now().Add(timeLeft)
			_ = output.SetReadDeadline(deadline)
			n, err := output.Read(buffer)
			timeLeft, bytesLeft = time.Until(deadline), bytesLeft-n
			return n, err
		}), onLine)
	}()
	p.err = cmd.Wait()
	p.tree.end()
	p.exited.Store(true)
	_ = output.SetReadDeadline(time.Now().Add(drain))
	<-read
	_ = output.Close()
	close(p.done)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(buffer []byte) (int, error) { return f(buffer) }

// Done is closed when the child and its descendants have ended, and the last line is delivered.
func (p *Process) Done() <-chan struct{} { return p.done }

// Wait waits for Done, and returns how the child ended.
func (p *Process) Wait() error {
	<-p.done
	return p.err
}

// Stop interrupts the whole tree, kills it if it does not end by itself, and waits.
func (p *Process) Stop() {
	p.stopOnce.Do(p.tree.interrupt)
	select {
	case <-p.done:
	case <-time.After(grace):
		p.Kill()
	}
}

// Kill ends the whole tree at once, and waits.
func (p *Process) Kill() {
	p.tree.end()
	<-p.done
}

// Run runs a child to its end. If ctx ends first, it stops the child and returns the cause.
func Run(ctx context.Context, spec Spec) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	p, err := Start(spec)
	if err != nil {
		return err
	}
	select {
	case <-p.done:
		return p.err
	case <-ctx.Done():
		p.Stop()
		return context.Cause(ctx)
	}
}

// Output runs a short command, and returns its lines. Its error ends with the last of them.
func Output(ctx context.Context, path string, args ...string) (string, error) {
	var text strings.Builder
	var tail Tail
	err := Run(ctx, Spec{Path: path, Args: args, OnLine: func(line string) {
		tail.Add(line)
		if text.Len() < 64<<20 {
			text.WriteString(line + "\n")
		}
	}})
	if _, failed := errors.AsType[*exec.ExitError](err); failed {
		err = tail.Explain(path, err)
	}
	return strings.TrimSpace(text.String()), err
}
