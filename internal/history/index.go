package history

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/filelock"
)

// Index says which jobs there are, wherever their folders lie. It is a journal of JSON lines, in
// which a job's last line counts. Several processes may share it.
type Index struct {
	path string

	mu   sync.Mutex
	read int64 // bytes of the journal that jobs holds
	jobs map[string]Summary
}

type indexLine struct {
	FormatVersion int `json:"format_version"`
	Summary
	Deleted bool `json:"deleted,omitempty"`
}

// OpenIndex touches nothing on disk.
func OpenIndex(dir string) *Index {
	return &Index{path: filepath.Join(dir, "history.jsonl"), jobs: map[string]Summary{}}
}

// Put adds a job, or brings it up to date.
func (x *Index) Put(summary Summary) error { return x.append(indexLine{Summary: summary}) }

func (x *Index) append(line indexLine) error {
	line.FormatVersion = FormatVersion
	data, err := json.Marshal(line)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(x.path), 0o777)
	}
	if err != nil {
		return err
	}
	return filelock.With(x.path+".lock", func() error { return atomicfile.Append(x.path, data) })
}

// catchUp reads the lines that were added since the last call.
func (x *Index) catchUp() error {
	file, err := os.Open(x.path)
	if errors.Is(err, fs.ErrNotExist) {
		x.read, x.jobs = 0, map[string]Summary{}
		return nil
	}
	if err != nil {
		return err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() < x.read {
		x.read, x.jobs = 0, map[string]Summary{}
	}
	reader := bufio.NewReaderSize(io.NewSectionReader(file, x.read, 1<<62), 256<<10)
	for {
		data, err := reader.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		x.read += int64(len(data))
		var line indexLine
		switch {
		case json.Unmarshal(data, &line) != nil || line.JobID == "":
		case line.Deleted:
			delete(x.jobs, line.JobID)
		default:
			x.jobs[line.JobID] = line.Summary
		}
	}
}

// List returns a page of jobs, newest first.
func (x *Index) List(query Query) (Page, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if err := x.catchUp(); err != nil {
		return Page{}, err
	}
	words := strings.Fields(strings.ToLower(query.Search))
	jobs := make([]Summary, 0, len(x.jobs))
	for _, job := range x.jobs {
		if job.State == Running { // only the folder knows whether it still is
			if record, err := Load(job.JobDir); err == nil {
				job = record.Summary()
			} else {
				job.State = Interrupted
			}
		}
		if (query.State == "" || query.State == job.State) && job.holds(words) {
			jobs = append(jobs, job)
		}
	}
	slices.SortFunc(jobs, func(a, b Summary) int { return cmp.Or(b.CreatedAt.Compare(a.CreatedAt), cmp.Compare(a.JobID, b.JobID)) })
	page := Page{Total: len(jobs), Jobs: jobs[min(max(query.Offset, 0), len(jobs)):]}
	if query.Limit > 0 {
		page.Jobs = page.Jobs[:min(query.Limit, len(page.Jobs))]
	}
	return page, nil
}

func (s Summary) holds(words []string) bool {
	if len(words) == 0 {
		return true
	}
	text := strings.ToLower(strings.Join([]string{s.InputPath, s.WorkflowID, s.WorkflowName, s.JobID}, " "))
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
}

// Find returns the job whose id starts with prefix, if there is just one.
func (x *Index) Find(prefix string) (Summary, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if err := x.catchUp(); err != nil {
		return Summary{}, err
	}
	if job, exact := x.jobs[prefix]; exact {
		return job, nil
	}
	ids := slices.DeleteFunc(slices.Collect(maps.Keys(x.jobs)), func(id string) bool { return prefix == "" || !strings.HasPrefix(id, prefix) })
	switch len(ids) {
	case 0:
		return Summary{}, fmt.Errorf("there is no job %q; `forge-studio history` lists the jobs", prefix)
	case 1:
		return x.jobs[ids[0]], nil
	}
	return Summary{}, fmt.Errorf("%d jobs have an id that starts with %q; give more of it", len(ids), prefix)
}

// Delete removes a job's folder, if it is still that job's, and then its entry.
func (x *Index) Delete(job Summary) error {
	if record, err := Load(job.JobDir); err == nil && record.JobID == job.JobID {
		release, err := Claim(job.JobDir)
		if err != nil {
			return fmt.Errorf("cannot delete the job: %w", err)
		}
		release()
		if err := os.RemoveAll(job.JobDir); err != nil {
			return err
		}
	}
	return x.append(indexLine{Summary: Summary{JobID: job.JobID}, Deleted: true})
}
