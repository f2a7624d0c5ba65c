package studio_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"forge-studio/internal/batch"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
)

func (l *lab) config() batch.Config {
	return batch.Config{Workflow: l.request.Workflow, OutputDir: l.request.OutputDir, Glob: "*.txt", SettleSeconds: 0.3}
}

// queueOf puts a file for each text into the window's queue.
func (l *lab) queueOf(texts ...string) *batch.Queue {
	queue, err := l.Queue()
	testtool.Must(l, err)
	for i, text := range texts {
		l.write(fmt.Sprintf("study/%d/scan.txt", i), text)
	}
	_, err = queue.Add([]string{l.path("study")}, "*.TXT")
	testtool.Must(l, err)
	return queue
}

func statuses(queue *batch.Queue) string {
	view := queue.View(0, -1)
	text := string(view.State) + ":"
	for _, item := range view.Items {
		text += fmt.Sprintf(" %d=%s", item.ID, item.Status)
	}
	return text
}

func (l *lab) awaitQueue(queue *batch.Queue, want string) {
	l.Helper()
	l.Cleanup(func() {
		if l.Failed() {
			l.Log(statuses(queue), queue.View(0, -1))
		}
	})
	testtool.Eventually(l, "the queue is "+want, func() bool { return statuses(queue) == want })
}

func (l *lab) jobs() int {
	page, err := l.History(history.Query{})
	testtool.Must(l, err)
	return page.Total
}

// runBatch is the command line's way, from start to exit.
func (l *lab) runBatch(paths ...string) batch.View {
	l.Helper()
	l.open()
	queue, err := l.RunBatch(paths, l.config(), false, false)
	testtool.Must(l, err)
	queue.Wait()
	l.Close()
	return queue.View(0, -1)
}

func TestBatchPausesRetriesAndSurvivesARestart(t *testing.T) {
	l := newLab(t)
	l.module("first", awaitingGo, `1 / (open(config["input_paths"][0]).read() != "bad")`)
	l.workflow(stage("first"))
	queue := l.queueOf("bad", "same", "same", "unwanted")
	testtool.Must(t, errors.Join(queue.Remove(4), l.StartBatch(l.config())))
	l.awaitWaiting()
	if _, err := l.Start(l.request); !errors.Is(err, studio.ErrJobAlreadyRunning) {
		t.Errorf("a job during a batch gave %v", err)
	}
	queue.Pause()
	l.awaitQueue(queue, "pausing: 1=running 2=queued 3=queued")
	l.module("first", "", "'edited'")
	l.write("signals/go", "")
	l.awaitQueue(queue, "paused: 1=failed 2=queued 3=queued")
	testtool.Must(t, l.RetryBatchItem(1))
	l.awaitQueue(queue, "paused: 2=queued 3=queued 1=queued")

	l.Close()
	l.open()
	queue = l.queueOf()
	testtool.Must(t, queue.Remove(5))
	testtool.Must(t, l.StartBatch(l.config()))
	l.awaitQueue(queue, "finished: 2=done 3=done 1=failed")
	view := queue.View(0, -1)
	l.wantIn(view.Note, "keeps the versions")
	if got := testtool.Read(t, view.Items[1].Record().OutputPaths[0]); got != "same 1.0" || view.Items[0].Job.Dir == view.Items[1].Job.Dir || l.jobs() != 3 {
		t.Errorf("result %q, %d jobs", got, l.jobs())
	}
	testtool.Must(t, l.RetryBatchItem(1))
	l.awaitQueue(queue, "finished: 1=done 2=done 3=done")
	if item := queue.View(0, 1).Items[0]; item.Retries != 2 || testtool.Read(t, item.Record().OutputPaths[0]) != "bad edited" {
		t.Errorf("item = %+v", item)
	}
}

func TestCancelledBatchGoesOnInTheSameJob(t *testing.T) {
	l := newLab(t)
	l.module("first", awaitingGo, "1")
	l.workflow(stage("first"))
	queue := l.queueOf("a", "b")
	testtool.Must(t, l.StartBatch(l.config()))
	l.awaitWaiting()
	queue.Cancel()
	l.awaitQueue(queue, "idle: 1=cancelled 2=queued")
	l.write("signals/go", "")
	testtool.Must(t, l.StartBatch(l.config()))
	if l.awaitQueue(queue, "finished: 1=done 2=done"); l.jobs() != 2 {
		t.Errorf("%d jobs", l.jobs())
	}
}

func TestGateWaitsWhileTheOtherItemsGoOn(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.workflow(stage("first", "type: interactive"), stage("second"))
	queue := l.queueOf("a", "b")
	testtool.Must(t, l.StartBatch(l.config()))
	l.awaitQueue(queue, "running: 1=gated 2=gated")
	items := queue.View(0, -1).Items
	testtool.Must(t, l.Decide(items[1].Job.ID, job.Decision{Action: job.Approve}))
	l.awaitQueue(queue, "running: 1=gated 2=done")
	testtool.Must(t, l.ReviewBatchJob(items[0].Job.ID))
	l.decide(job.Reject, "")
	l.awaitQueue(queue, "finished: 1=failed 2=done")
}

func TestSameCommandRunsOnlyWhatIsOutOfDate(t *testing.T) {
	l := newLab(t)
	l.module("first", "", "1")
	l.workflow(stage("first"))
	l.request.OutputDir = l.path("study/results") // its own .txt files must not be taken for input
	a, b := l.write("study/a.txt", "a"), l.write("study/b.txt", "b")
	for _, step := range []struct {
		change func()
		jobs   int
	}{
		{func() {}, 2},
		{func() { _ = os.Chtimes(a, time.Now(), time.Now().Add(time.Hour)) }, 2},
		{func() { l.write("study/b.txt", "B!") }, 3},
		{func() { l.module("first", "", "2") }, 5},
	} {
		step.change()
		if view := l.runBatch(l.path("study"), b, l.path("study")); view.Total != 2 || view.Counts[batch.Done] != 2 || l.jobs() != step.jobs {
			t.Fatalf("%d jobs, want %d; %+v", l.jobs(), step.jobs, view)
		}
	}
}

func TestSummariesKeepTextAsText(t *testing.T) {
	l := newLab(t)
	l.request.Workflow = ""
	view := l.runBatch(scanFile(t, "vb-plain"), scanFile(t, "r3"), l.write("<img src=x>;=1+1.dat", "not a scan"))
	rows, err := csv.NewReader(strings.NewReader(testtool.Read(t, view.CSVPath))).ReadAll()
	if err != nil || len(rows) != 4 || rows[1][2] != "cartesian-fft" || rows[2][2] != "cartesian-sense" || rows[3][1] != "failed" {
		t.Fatalf("rows = %q, %v", rows, err)
	}
	l.wantIn(rows[3][0], ";'=1+1.dat")
	page := testtool.Read(t, view.HTMLPath)
	if strings.Count(page, "<img") != 2 || strings.Count(page, "data:image/png") != 2 {
		t.Errorf("the page has %d images", strings.Count(page, "<img"))
	}
	l.wantIn(page, "2 of 3 done, 1 failed", "&lt;img src=x&gt;")
}

func TestWatchedFileRunsOnceItHasStoppedGrowing(t *testing.T) {
	l := newLab(t)
	l.module("first", "", "1")
	l.workflow(stage("first"))
	l.write("inbox/early.txt", "early")
	config := l.config()
	config.SettleSeconds = 2
	queue, err := l.RunBatch([]string{l.path("inbox")}, config, true, false)
	testtool.Must(t, err)
	for size := range 25 { // for longer than it has to stay unchanged
		l.write("inbox/new/growing.txt", strings.Repeat("x", size+1))
		time.Sleep(100 * time.Millisecond)
	}
	l.awaitQueue(queue, "running: 1=done 2=done")
	if got := testtool.Read(t, queue.View(1, 1).Items[0].Record().OutputPaths[0]); len(got) != 27 {
		t.Errorf("result = %q", got)
	}
	testtool.Must(t, queue.Remove(1))
	l.Close()
	l.write("inbox/while closed.txt", "late")
	l.open()
	queue, err = l.RunBatch([]string{l.path("inbox")}, l.config(), true, false)
	testtool.Must(t, err)
	if l.awaitQueue(queue, "running: 2=done 3=done"); l.jobs() != 3 {
		t.Errorf("%d jobs for 3 files", l.jobs())
	}
}

// BenchmarkQueue runs 10,000 files through a stage that does nothing, so all its time is overhead.
func BenchmarkQueue(b *testing.B) {
	const files = 10_000
	for b.Loop() {
		l := newLab(b)
		l.workflow("{name: Nothing, type: custom, backend: command, steps: [{id: nothing, module: 'true'}]}")
		for i := range files {
			l.write(fmt.Sprintf("study/%d.txt", i), fmt.Sprint(i))
		}
		began := time.Now()
		queue, err := l.RunBatch([]string{l.path("study")}, l.config(), false, false)
		testtool.Must(b, err)
		queued, slowest := time.Since(began), time.Duration(0)
		for ; queue.Active(); time.Sleep(100 * time.Millisecond) {
			asked := time.Now()
			queue.View(files/2, 100)
			slowest = max(slowest, time.Since(asked))
		}
		if done := queue.View(0, 0).Counts[batch.Done]; done != files {
			b.Fatalf("%d files are done", done)
		}
		b.ReportMetric(time.Since(began).Seconds()*1000/files, "ms/item")
		b.ReportMetric(queued.Seconds()*1000, "ms-to-queue")
		b.ReportMetric(slowest.Seconds()*1000, "ms-slowest-view")
	}
}
