// Package team spreads numbered tasks over a fixed set of goroutines.
//
// Callers cut their work into the same tasks whatever the size of the team, and never let a result
// depend on which worker ran a task. That is why any number of threads gives the same bytes.
package team

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Task does piece number i. worker, below the team's size, says whose scratch space it may use.
type Task func(worker, i int)

// Panic carries a worker's panic to the goroutine that waits for it.
type Panic struct {
	Value any
	Stack []byte
}

func (p *Panic) Error() string { return fmt.Sprint(p.Value) }

// Team runs one set of tasks at a time. The goroutine that calls Run is worker 0.
type Team struct {
	ctx   context.Context
	wake  []chan struct{}
	busy  sync.WaitGroup
	task  Task
	count int64
	next  atomic.Int64
	panic atomic.Pointer[Panic]
}

// New starts a team. Once ctx has ended, tasks are skipped, and results are to be thrown away: see Err.
func New(ctx context.Context, size int) *Team {
	t := &Team{ctx: ctx}
	for worker := 1; worker < size; worker++ {
		wake := make(chan struct{}, 1)
		t.wake = append(t.wake, wake)
		go func() {
			for range wake {
				t.work(worker)
				t.busy.Done()
			}
		}()
	}
	return t
}

// Size is the number of workers.
func (t *Team) Size() int { return len(t.wake) + 1 }

// Err says whether the work was cancelled.
func (t *Team) Err() error { return t.ctx.Err() }

// Close ends the goroutines.
func (t *Team) Close() {
	for _, wake := range t.wake {
		close(wake)
	}
}

// Run does tasks 0 to count-1 and waits for them. It allocates nothing.
func (t *Team) Run(count int, task Task) {
	t.task, t.count = task, int64(count)
	t.next.Store(0)
	helpers := t.wake[:max(0, min(len(t.wake), count-1))]
	t.busy.Add(len(helpers))
	for _, wake := range helpers {
		wake <- struct{}{}
	}
	t.work(0)
	t.busy.Wait()
	if p := t.panic.Swap(nil); p != nil {
		panic(p)
	}
}

// Try is Run for tasks that can fail. The first failure stops those that have not begun.
func (t *Team) Try(count int, task func(worker, i int) error) error {
	var first error
	var once sync.Once
	t.Run(count, func(worker, i int) {
		if err := task(worker, i); err != nil {
			once.Do(func() { first = err })
			t.next.Store(t.count)
		}
	})
	if err := t.Err(); err != nil {
		return err
	}
	return first
}

// InOrder runs produce in parallel, a team's worth at a time, and collect in the order of i. Both
// get the same slot, below the team's size, so that a sum over i can be taken in a fixed order.
type InOrder struct {
	team             *Team
	produce, collect Task
	first            int
	wave             Task
}

// InOrder prepares such a loop.
func (t *Team) InOrder(produce, collect Task) *InOrder {
	o := &InOrder{team: t, produce: produce, collect: collect}
	o.wave = func(_, slot int) { o.produce(slot, o.first+slot) }
	return o
}

// Run does tasks 0 to count-1.
func (o *InOrder) Run(count int) {
	for o.first = 0; o.first < count && o.team.Err() == nil; o.first += o.team.Size() {
		slots := min(o.team.Size(), count-o.first)
		o.team.Run(slots, o.wave)
		for slot := 0; slot < slots && o.team.Err() == nil; slot++ {
			o.collect(slot, o.first+slot)
		}
	}
}

// Each returns one value for each worker, such as its scratch space.
func Each[T any](t *Team, create func() T) []T {
	values := make([]T, t.Size())
	for i := range values {
		values[i] = create()
	}
	return values
}

func (t *Team) work(worker int) {
	defer func() {
		if value := recover(); value != nil {
			p, passedOn := value.(*Panic)
			if !passedOn {
				p = &Panic{Value: value, Stack: debug.Stack()}
			}
			t.panic.CompareAndSwap(nil, p)
			t.next.Store(t.count)
		}
	}()
	for i := t.next.Add(1) - 1; i < t.count && t.ctx.Err() == nil; i = t.next.Add(1) - 1 {
		t.task(worker, int(i))
	}
}
