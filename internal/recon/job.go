// Package recon holds the recipes of the built-in engine. Each puts operators (linop) and a solver
// (solve) together, and takes a sorted scan (kspace) to a volume.
package recon

import (
	"context"
	"runtime"
	"sync"

	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
	"forge-studio/internal/volume"
)

// Reporter follows a reconstruction. Its methods are called from several goroutines.
type Reporter interface {
	Info(message string)
	// Progress starts at 0 and ends at total.
	Progress(label string, done, total int)
	// Iteration gives a solver's misfit, as a share of the data, and its penalty.
	Iteration(curve string, number int, errorNorm, penalty float64)
	// Preview offers an image, with iteration 0 if it is finished. It is made only if draw is called, which must be before returning.
	Preview(curve string, iteration int, draw func() *volume.Volume)
}

// Job is what every recipe works on.
type Job struct {
	Layout *kspace.Layout
	// Reference is a scan to calibrate from, in place of the scan itself. It may be nil.
	Reference *kspace.Layout
	Report    Reporter
	// Phase asks for a phase image beside the magnitude.
	Phase bool
	// Threads and MemoryBytes limit the work; 0 means all that the machine has.
	Threads     int
	MemoryBytes float64
}

// cost is the memory that a recipe needs, in bytes: once, for each image that is being worked on,
// and for each thread.
type cost struct{ fixed, image, thread float64 }

// crew is the threads that work on one image.
type crew struct {
	*team.Team
	*kspace.Reader
}

// plan is how many images are worked on at once, and by how many threads each.
type plan struct{ crews, threads int }

// plan fits a recipe for count images into memory, or says what it would need. Small images run
// side by side; a large one gets all threads, so that memory does not grow with their number.
func (j *Job) plan(count int, c cost) (plan, error) {
	const smallImage = 48 << 20
	threads, available := j.Threads, j.MemoryBytes
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	if available <= 0 {
		available = memory.Available()
	}
	if j.Layout.Cartesian {
		c.thread += j.Layout.ReaderBytes()
	}
	p := plan{1, threads}
	if c.image <= smallImage || threads > 8 && c.image <= 8*smallImage {
		p.crews = max(1, min(count, threads))
		p.threads = threads / p.crews
	}
	const garbage = 1.25 // what the collector may leave lying
	needed := func() float64 {
		return garbage * (c.fixed + float64(p.crews)*(c.image+float64(p.threads)*c.thread))
	}
	for needed() > available && p != (plan{1, 1}) {
		if p.crews > 1 {
			p.crews--
		} else {
			p.threads--
		}
	}
	return p, memory.Check(needed(), available)
}

// each does tasks 0 to count-1 as planned, and reports progress under label.
func (j *Job) each(ctx context.Context, p plan, label string, count int, task func(c crew, i int) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	leaders := team.New(ctx, p.crews)
	defer leaders.Close()
	crews := team.Each(leaders, func() crew {
		t := team.New(ctx, p.threads)
		return crew{t, j.Layout.NewReader(t)}
	})
	for _, c := range crews {
		defer c.Close()
	}
	var mu sync.Mutex
	done := 0
	j.Report.Progress(label, 0, count)
	return leaders.Try(count, func(worker, i int) error {
		if err := task(crews[worker], i); err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		done++
		j.Report.Progress(label, done, count)
		return nil
	})
}

// voxels is the size of the grid on which images are solved, with x filled up to whole slabs. It
// cannot overflow, whatever a header claims.
func (j *Job) voxels() float64 {
	shape := j.Layout.Shape()
	return float64(8*kspace.Slabs(shape[0])) * float64(shape[1]) * float64(shape[2])
}

// slabBytes is the size of one slab of an image.
func (j *Job) slabBytes() float64 {
	return 8 * j.voxels() / float64(kspace.Slabs(j.Layout.Shape()[0]))
}

// hybridBytes is the size of the lines of an image, for each coil.
func (j *Job) hybridBytes() float64 {
	lines, _ := j.Layout.Largest()
	return min(8*j.voxels(), 8*float64(lines)*float64(j.Layout.Shape()[0]+8))
}

// shared is a value that several crews need, and that the first of them works out.
type shared[T any] struct {
	once  sync.Once
	value T
	err   error
}

func (s *shared[T]) get(compute func() (T, error)) (T, error) {
	s.once.Do(func() { s.value, s.err = compute() })
	return s.value, s.err
}
