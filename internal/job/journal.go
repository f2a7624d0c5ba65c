package job

import (
	"bufio"
	"encoding/json"
	"os"
	"path/filepath"
	"sync"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
)

// MaxJournalBytes is the size past which events.jsonl takes only changes of state and errors.
const MaxJournalBytes = 256 << 20

const flushAfter = 200 * time.Millisecond

// journal writes events.jsonl. A job does not fail for want of its log, so write errors are dropped.
type journal struct {
	mu           sync.Mutex
	file         *os.File
	out          *bufio.Writer
	seq          uint64
	size         int64
	lastProgress time.Time
	flushDue     bool
}

func openJournal(dir string) (*journal, error) {
	file, err := os.OpenFile(filepath.Join(dir, history.EventsName), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	l := &journal{file: file, out: bufio.NewWriter(file)}
	if info, err := file.Stat(); err == nil && info.Size() > 0 {
		l.size = info.Size()
		earlier, _ := history.Events(dir, 2)
		for _, e := range earlier {
			l.seq = e.Seq
		}
		if atomicfile.EndsInMidLine(file) {
			_ = l.out.WriteByte('\n')
		}
	}
	return l, nil
}

func (l *journal) write(e event.Event) {
	l.mu.Lock()
	defer l.mu.Unlock()
	essential := e.Kind == event.KindState || e.Log != nil && e.Log.Level == event.Error
	if e.Kind == event.KindPreview || l.size > MaxJournalBytes && !essential {
		return
	}
	if e.Progress != nil && !e.Progress.Done {
		if e.Time.Sub(l.lastProgress) < time.Second {
			return
		}
		l.lastProgress = e.Time
	}
	l.seq++
	e.Seq = l.seq
	if line, err := json.Marshal(e); err == nil {
		n, _ := l.out.Write(append(line, '\n'))
		l.size += int64(n)
	}
	if !l.flushDue {
		l.flushDue = true
		time.AfterFunc(flushAfter, l.flush)
	}
}

func (l *journal) flush() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.flushDue = false
	_ = l.out.Flush()
}

func (l *journal) close() {
	l.flush()
	_ = l.file.Close()
}
