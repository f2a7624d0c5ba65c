package cache

import (
	"encoding/json"
	"os"
	"path/filepath"
)

// FirstRun is the reason for a miss where there is nothing to compare with.
const FirstRun = "first run of this stage on this input"

// Lineage names the runs that a miss is compared with: the same stage on a file of the same name.
type Lineage struct {
	Workflow  string `json:"workflow"`
	Stage     string `json:"stage"`
	Index     int    `json:"index"`
	Input     string `json:"input"`
	InputSize int64  `json:"input_size"`
}

func (c *Cache) lineageDir(l Lineage) string {
	return filepath.Join(c.dir, "inputs", DigestOf([]byte(l.Input))[:24])
}

func (c *Cache) lineageFile(l Lineage) string {
	return filepath.Join(c.lineageDir(l), seal(l.Workflow, l.Stage, l.Index)[:24])
}

func (c *Cache) sizeMark(l Lineage) string {
	return filepath.Join(c.lineageDir(l), seal(l.InputSize)[:24])
}

// Unseen reports that nothing was ever stored for the stage, nor for any file of the input's name and
// size. Then the stage can start without waiting for the input to be hashed.
func (c *Cache) Unseen(l Lineage) bool {
	_, sizeErr := os.Stat(c.sizeMark(l))
	_, stageErr := os.Stat(c.lineageFile(l))
	return sizeErr != nil && stageErr != nil
}

// remember notes the latest parts of a lineage. Damage to a note costs an explanation, nothing more.
func (c *Cache) remember(l Lineage, parts Parts) error {
	data, err := json.Marshal(parts)
	if err == nil {
		err = os.MkdirAll(c.lineageDir(l), 0o777)
	}
	if err == nil {
		err = os.WriteFile(c.sizeMark(l), nil, 0o666)
	}
	if err == nil {
		err = os.WriteFile(c.lineageFile(l), data, 0o666)
	}
	return err
}

func (c *Cache) explainMiss(parts Parts, l Lineage) string {
	var before Parts
	if data, err := os.ReadFile(c.lineageFile(l)); err != nil || json.Unmarshal(data, &before) != nil {
		return FirstRun
	}
	if changes := parts.Explain(before); changes != "" {
		return changes
	}
	return "the earlier result is no longer in the cache"
}
