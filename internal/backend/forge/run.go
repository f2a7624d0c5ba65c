package forge

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/backend/wire"
	"forge-studio/internal/event"
	"forge-studio/internal/proc"
	"forge-studio/internal/workflow"
)

// unfitInput is the built-in engine's exit code for an input or a parameter that it refuses.
const unfitInput = 2

func (inv invocation) run(ctx context.Context, call backend.Call, inputs []string) ([]string, error) {
	module, written := inv.steps[0].Module, backend.TrackFiles(call.Dir)
	output := listener{events: call.Events, builtIn: inv.builtIn}
	err := proc.Run(ctx, proc.Spec{Path: inv.command[0], Args: inv.arguments(call, inputs), Dir: call.Dir, OnLine: output.line})
	_, exited := errors.AsType[*exec.ExitError](err)
	code, message := output.exit.Int("code", "exit_code"), output.exit.Text("message", "error")
	switch {
	case err != nil && !exited:
		return nil, err
	case inv.builtIn && code == unfitInput:
		return nil, &backend.InputError{Message: message}
	case code != 0 && message != "":
		return nil, &backend.Crash{Message: message, Trace: output.exit.Text("stack")}
	case output.trace.Len() > 0:
		return nil, &backend.Crash{Message: fmt.Sprintf("%s crashed (%s); the log file has the details", module, output.fatal), Trace: output.trace.String()}
	case exited || code != 0:
		return nil, output.tail.Explain(module, err)
	case inv.builtIn:
		return output.exit.Texts("output_paths"), nil
	}
	made := slices.DeleteFunc(written(), func(path string) bool { return workflow.FormatOf(path) != "nifti" })
	if len(made) == 0 {
		return nil, fmt.Errorf("%s ended without writing a NIfTI file; see its log", module)
	}
	return made, nil
}

// listener reads one process's output.
type listener struct {
	events  event.Sink
	builtIn bool
	decoder wire.Decoder
	tail    proc.Tail
	exit    wire.Message
	// fatal and trace hold what Go's runtime prints when it ends the built-in engine.
	fatal string
	trace strings.Builder
}

func (l *listener) line(line string) {
	if l.builtIn && l.fatal == "" && (strings.HasPrefix(line, "fatal error: ") || strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "SIG")) {
		l.fatal = line
	}
	if l.fatal != "" {
		if l.trace.Len() < 64<<10 {
			l.trace.WriteString(line + "\n")
		}
		return
	}
	switch message := wire.Parse(line); {
	case message.Type() == "exit":
		l.exit = message
	case message.Type() == "start":
	case message != nil && l.decoder.Send(message, l.events):
		if message.Type() == "log" {
			l.tail.Add(message.Text("message", "msg", "text"))
		}
	default:
		l.tail.Add(line)
		l.events.Log(event.Info, line)
	}
}
