package team

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestInOrderCollectsEveryTaskInOrder(t *testing.T) {
	for size := 1; size <= 5; size++ {
		team := New(t.Context(), size)
		slots, got := make([]int, size), []int(nil)
		team.InOrder(func(slot, i int) { slots[slot] = i * i }, func(slot, _ int) { got = append(got, slots[slot]) }).Run(7)
		if team.Close(); !slices.Equal(got, []int{0, 1, 4, 9, 16, 25, 36}) {
			t.Errorf("%d workers: %v", size, got)
		}
	}
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	team := New(t.Context(), 2)
	defer team.Close()
	defer func() {
		if p, ok := recover().(*Panic); !ok || p.Value != "broken" || !strings.Contains(string(p.Stack), "team_test.go") {
			t.Errorf("recovered %v", p)
		}
	}()
	started := make(chan struct{})
	team.Run(2, func(worker, _ int) {
		if worker > 0 {
			close(started)
			panic("broken")
		}
		<-started
	})
}

func TestFailureAndCancellationStopTheRest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	team, broken, done := New(ctx, 1), errors.New("broken"), 0
	if err := team.Try(9, func(_, _ int) error { done++; return broken }); !errors.Is(err, broken) || done != 1 {
		t.Errorf("%v after %d tasks", err, done)
	}
	if err := team.Try(9, func(_, _ int) error { done++; cancel(); return nil }); !errors.Is(err, context.Canceled) || done != 2 {
		t.Errorf("%v after %d tasks", err, done)
	}
}
