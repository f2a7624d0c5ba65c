package bids

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

// Dataset is a BIDS folder that images are added to. Nothing in it is ever replaced.
type Dataset struct {
	Root string
	// Written lists the files that were added.
	Written []string
}

func (d *Dataset) derivatives() string { return filepath.Join(d.Root, "derivatives", "forge-studio") }

// NewSubject returns the first label of 01, 02 and so on that is not in use.
func (d *Dataset) NewSubject() string {
	for n := 1; ; n++ {
		label := fmt.Sprintf("%02d", n)
		_, raw := os.Stat(filepath.Join(d.Root, "sub-"+label))
		_, derived := os.Stat(filepath.Join(d.derivatives(), "sub-"+label))
		if raw != nil && derived != nil {
			return label
		}
	}
}

// NextRun returns one more than the highest run that shares the entities before it with name.
func (d *Dataset) NextRun(name Name) int {
	name.Run = 1
	prefix, _, _ := strings.Cut(strings.ToLower(name.base()), "_run-") // some disks ignore case
	highest := 0
	for _, root := range []string{d.Root, d.derivatives()} {
		entries, _ := os.ReadDir(filepath.Join(root, name.folder()))
		for _, entry := range entries {
			if rest, found := strings.CutPrefix(strings.ToLower(entry.Name()), prefix+"_run-"); found {
				digits, _, _ := strings.Cut(rest, "_")
				run, _ := strconv.Atoi(digits)
				highest = max(highest, run)
			}
		}
	}
	return highest + 1
}

// Add writes an image and its sidecar, and describes the dataset if nothing does yet.
func (d *Dataset) Add(name Name, v *volume.Volume, sidecar map[string]any) error {
	root, kind := d.Root, "raw"
	if name.Description != "" {
		root, kind = d.derivatives(), "derivative"
	}
	base := filepath.Join(root, name.folder(), name.base())
	if err := os.MkdirAll(filepath.Dir(base), 0o777); err != nil {
		return err
	}
	write := nifti.Write
	if name.Suffix == "mask" {
		write = nifti.WriteMask
	}
	if err := d.create(base+".nii.gz", func(path string) error { return write(path, v) }); err != nil {
		return err
	}
	if err := d.create(base+".json", func(path string) error { return atomicfile.WriteJSON(path, sidecar) }); err != nil {
		return err
	}
	return errors.Join(d.describe(d.Root, "raw"), d.describe(root, kind))
}

func (d *Dataset) describe(root, kind string) error {
	title, _ := filepath.Abs(d.Root)
	err := d.create(filepath.Join(root, "dataset_description.json"), func(path string) error {
		return atomicfile.WriteJSON(path, map[string]any{
			"Name": filepath.Base(title), "BIDSVersion": "1.10.0", "DatasetType": kind,
			"GeneratedBy": []map[string]string{{"Name": "forge-studio"}},
		})
	})
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}

// create claims a name that no file has, even against another export, and then fills it.
func (d *Dataset) create(path string, fill func(path string) error) error {
	claim, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = claim.Close(); err == nil {
		err = fill(path)
	}
	if err != nil {
		_ = os.Remove(path)
		return err
	}
	d.Written = append(d.Written, path)
	return nil
}
