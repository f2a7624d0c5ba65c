package batch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/source"
)

// A queue is a folder: queue.json, the journal items.jsonl, in which an item's last line counts,
// workflows/ with the snapshots, slurm/ with the arrays, and the summaries.
const (
	formatVersion = 1
	headerName    = "queue.json"
	journalName   = "items.jsonl"
)

// header is queue.json.
type header struct {
	FormatVersion int    `json:"format_version"`
	Config        Config `json:"config"`
	// Snapshots holds, by workflow, the digests of the snapshots in use.
	Snapshots map[string]string `json:"snapshots"`
	// Begun is set from Start until no item is left unfinished.
	Begun bool `json:"begun"`
}

func readHeader(dir string) (header, error) {
	h := header{FormatVersion: formatVersion}
	data, err := os.ReadFile(filepath.Join(dir, headerName))
	if errors.Is(err, fs.ErrNotExist) {
		return h, nil
	}
	if err == nil {
		err = json.Unmarshal(data, &h)
	}
	if h.FormatVersion > formatVersion {
		err = errors.New("it was written by a newer release; update FORGE Studio")
	}
	if err != nil {
		return h, fmt.Errorf("cannot read the queue %s: %w", dir, err)
	}
	return h, nil
}

func snapshotDir(dir, digest string) string { return filepath.Join(dir, "workflows", digest[:12]) }

func loadSnapshots(dir string, h header) (map[string]*source.Snapshot, error) {
	snapshots := map[string]*source.Snapshot{}
	for name, digest := range h.Snapshots {
		snapshot, err := source.Load(snapshotDir(dir, digest))
		if err != nil {
			return nil, err
		}
		snapshots[name] = snapshot
	}
	return snapshots, nil
}

func digestsOf(snapshots map[string]*source.Snapshot) map[string]string {
	digests := map[string]string{}
	for name, snapshot := range snapshots {
		digests[name] = snapshot.Digest()
	}
	return digests
}

func saveHeader(dir string, h header, snapshots map[string]*source.Snapshot) error {
	for name, snapshot := range snapshots {
		folder := snapshotDir(dir, h.Snapshots[name])
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		if err := snapshot.Save(folder); err != nil {
			return err
		}
	}
	return atomicfile.WriteJSON(filepath.Join(dir, headerName), h)
}

func readJournal(dir string) (entries []*entry, lastID int, err error) {
	data, err := os.ReadFile(filepath.Join(dir, journalName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, 0, err
	}
	byID := map[int]*entry{}
	for line := range bytes.Lines(data) {
		var e entry
		if json.Unmarshal(line, &e) != nil { // cut short by a crash
			continue
		}
		byID[e.ID], lastID = &e, max(lastID, e.ID)
	}
	return slices.SortedFunc(maps.Values(byID), byOrder), lastID, nil
}

func byOrder(a, b *entry) int { return cmp.Compare(a.Order, b.Order) }

// write adds entries to the journal, and tells of the change. The caller holds the lock.
func (q *Queue) write(entries ...*entry) error {
	if len(entries) == 0 {
		return nil
	}
	defer q.changed()
	var lines [][]byte
	for _, e := range entries {
		line, err := json.Marshal(e)
		if err != nil {
			return err
		}
		lines = append(lines, line)
	}
	return atomicfile.Append(filepath.Join(q.dir, journalName), bytes.Join(lines, []byte("\n")))
}
