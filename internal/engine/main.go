// Package engine is the built-in engine as a child process. It takes the flags of a FORGE binary,
// and reports in JSON lines.
package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"forge-studio/internal/recon/solve"
	"forge-studio/internal/recon/team"
)

// Exit codes.
const (
	codeDone   = 0
	codeFailed = 1
	codeUnfit  = 2 // the input or a parameter
)

// failure is an error that is not the fault of the input or the parameters.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// Main runs "MODULE --input FILE... --output FILE [--name value]..." and returns the exit code. The
// last line on stderr is always of type exit.
func Main(args []string, stderr io.Writer) int {
	// The heap is a few large arrays without pointers, so collecting early costs nearly nothing.
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return run(ctx, args, newReporter(stderr))
}

func run(ctx context.Context, args []string, report *reporter) (code int) {
	defer func() {
		if value := recover(); value != nil {
			stack := debug.Stack()
			if p, ok := value.(*team.Panic); ok {
				stack = p.Stack
			}
			code = report.exit(exitLine{Code: codeFailed, Stack: string(stack),
				Message: fmt.Sprintf("the engine met a fault of its own (%v); please report it, with the job's log", value)})
		}
	}()
	outputs, err := execute(ctx, args, report)
	_, failed := errors.AsType[failure](err)
	switch {
	case ctx.Err() != nil:
		return report.exit(exitLine{Code: codeFailed, Message: "the reconstruction was cancelled"})
	case failed || errors.Is(err, solve.ErrDiverged):
		return report.exit(exitLine{Code: codeFailed, Message: err.Error()})
	case err != nil:
		return report.exit(exitLine{Code: codeUnfit, Message: err.Error()})
	}
	return report.exit(exitLine{Code: codeDone, OutputPaths: outputs})
}

func execute(ctx context.Context, args []string, report *reporter) ([]string, error) {
	name := ""
	if len(args) > 0 {
		name, args = args[0], args[1:]
	}
	report.start(name)
	m, ok := find(name)
	if !ok {
		return nil, fmt.Errorf("the engine has no module %q; it has %s", name, strings.Join(Modules(), ", "))
	}
	s, err := parse(m, args, report)
	if err != nil {
		return nil, err
	}
	defer s.close()
	return m.run(ctx, s)
}
