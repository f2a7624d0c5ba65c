package engine

import (
	"context"

	"forge-studio/internal/recon"
)

// runFunc does a module's work and returns the files that it wrote, the main one first.
type runFunc func(context.Context, *stage) ([]string, error)

type module struct {
	name   string
	params []param
	run    runFunc
}

func modules() []module {
	return []module{
		{"cartesian-fft", []param{whiten, pocsIterations, writePhase}, imageModule(direct)},
	}
}

// Modules lists the names of the built-in modules.
func Modules() (names []string) {
	for _, m := range modules() {
		names = append(names, m.name)
	}
	return names
}

func find(name string) (module, bool) {
	for _, m := range modules() {
		if m.name == name {
			return m, true
		}
	}
	return module{}, false
}

func direct(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	return job.Direct(ctx, recon.DirectOptions{Whiten: value[bool](s, whiten), POCS: value[int](s, pocsIterations)})
}
