package proc

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"sync"
)

// MaxLineBytes is the length at which a child's line is cut; the rest of it is dropped.
const MaxLineBytes = 8 << 20

// readLines delivers lines that are not empty. A carriage return ends a line too, as progress bars use it.
func readLines(r io.Reader, onLine func(string)) {
	var line []byte
	flush := func() {
		if len(line) > 0 && onLine != nil {
			onLine(string(line))
		}
		line = line[:0]
	}
	defer flush()
	buffer := make([]byte, 32<<10)
	for {
		n, err := r.Read(buffer)
		for rest := buffer[:n]; len(rest) > 0; {
			end := bytes.IndexAny(rest, "\r\n")
			if end < 0 {
				end = len(rest)
			}
			line = append(line, rest[:min(end, MaxLineBytes-len(line))]...)
			if end == len(rest) {
				break
			}
			flush()
			rest = rest[end+1:]
		}
		if err != nil {
			return
		}
	}
}

// Tail remembers the last lines of a child's output, to explain its failure.
type Tail struct {
	mu    sync.Mutex
	lines []string
}

// Add remembers a line.
func (t *Tail) Add(line string) {
	const keep, width = 15, 300
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.lines) == keep {
		t.lines = t.lines[1:]
	}
	t.lines = append(t.lines, strings.ToValidUTF8(strings.Clone(line[:min(len(line), width)]), "\uFFFD"))
}

// Clear forgets all lines.
func (t *Tail) Clear() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lines = nil
}

// Explain says that a program ended before it was done, with its last lines. Exit may be nil.
func (t *Tail) Explain(program string, exit error) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	how := "exit status 0"
	if exit != nil {
		how = exit.Error()
	}
	if how == "signal: killed" {
		how += ", as happens when memory runs out"
	}
	if len(t.lines) == 0 {
		return fmt.Errorf("%s stopped (%s)", program, how)
	}
	return fmt.Errorf("%s stopped (%s). Its last output:\n  %s", program, how, strings.Join(t.lines, "\n  "))
}
