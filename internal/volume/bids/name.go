// Package bids lays images out as a dataset of the Brain Imaging Data Structure, version 1.10.
package bids

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// Name holds the entities of a file. Empty ones are left out.
type Name struct {
	Subject, Task, Acquisition, Reconstruction string
	Run, Echo                                  int
	// Part is mag or phase.
	Part string
	// Description makes the file a derivative.
	Description string
	// Suffix is the contrast, such as T1w or bold, or else mask.
	Suffix string
}

// Label keeps what a label may hold: ASCII letters and digits, and no more than fit a file name.
func Label(text string) string {
	label := strings.Map(func(r rune) rune {
		if (r >= 'a' && r <= 'z') || (r >= 'A' && r <= 'Z') || (r >= '0' && r <= '9') {
			return r
		}
		return -1
	}, text)
	return label[:min(len(label), 40)]
}

// SubjectLabel checks a label that the user gave, with or without its "sub-".
func SubjectLabel(text string) (string, error) {
	label := strings.TrimPrefix(strings.TrimSpace(text), "sub-")
	if label == "" || label != Label(label) {
		return "", fmt.Errorf("%q is not a BIDS subject label: use up to 40 letters and digits, such as 01", text)
	}
	return label, nil
}

// base is the file name without an extension, with the entities in the order that BIDS sets.
func (n Name) base() string {
	index := func(i int) string { return strings.TrimLeft(strconv.Itoa(i), "0") }
	var parts []string
	for _, entity := range [][2]string{
		{"sub", n.Subject}, {"task", n.Task}, {"acq", n.Acquisition}, {"rec", n.Reconstruction},
		{"run", index(n.Run)}, {"echo", index(n.Echo)}, {"part", n.Part}, {"desc", n.Description},
	} {
		if label := Label(entity[1]); label != "" {
			parts = append(parts, entity[0]+"-"+label)
		}
	}
	return strings.Join(append(parts, n.Suffix), "_")
}

// folder is where the file lies within its dataset.
func (n Name) folder() string {
	if n.Task != "" {
		return filepath.Join("sub-"+Label(n.Subject), "func")
	}
	return filepath.Join("sub-"+Label(n.Subject), "anat")
}
