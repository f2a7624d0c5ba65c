// Package mrd reads raw data in HDF5: ISMRMRD from any writer, and the fastMRI data sets.
package mrd

import (
	"cmp"
	"errors"
	"slices"

	"forge-studio/internal/scan"
	"forge-studio/internal/scan/hdf5"
)

// maxGroups limits the search for scans among the members of a file that may be anything.
const maxGroups = 256

// Open reads the XML header and the heads of the first records. Each top group that holds a scan
// is a measurement, and the one named "dataset" comes last.
func Open(file scan.File, size int64, opts scan.Options) (*scan.Scan, error) {
	f, err := hdf5.Open(file, size)
	if err != nil {
		return nil, err
	}
	top, err := f.Root()
	if err != nil {
		return nil, err
	}
	root, err := top.Group()
	if err != nil {
		return nil, err
	}
	groups, err := findScans(root)
	if err != nil {
		return nil, err
	}
	chosen, err := opts.Choose(len(groups))
	if err != nil {
		return nil, err
	}
	open := openRecords
	if groups[chosen].Has("kspace") && !groups[chosen].Has("data") {
		open = openFastMRI
	}
	s, err := open(&container{file: file, hdf5: f, group: groups[chosen].Group})
	if err != nil {
		return nil, err
	}
	s.Header.Measurement = chosen + 1
	for _, g := range groups {
		s.Header.Measurements = append(s.Header.Measurements, scan.Measurement{Protocol: g.name})
	}
	s.Header.Measurements[chosen].Protocol = cmp.Or(s.Header.Protocol, groups[chosen].name)
	if len(groups) == 1 {
		s.Header.Measurements[0].Bytes = size
	}
	if err := s.Header.CheckLimits(); err != nil {
		return nil, err
	}
	return s, nil
}

type namedGroup struct {
	name string
	*hdf5.Group
}

func findScans(root *hdf5.Group) (scans []namedGroup, err error) {
	if (root.Has("kspace") && root.Has("ismrmrd_header")) || (root.Has("xml") && root.Has("data")) {
		return []namedGroup{{"", root}}, nil
	}
	names := slices.DeleteFunc(root.Names(), func(name string) bool { return name == "dataset" })
	if names = names[:min(len(names), maxGroups)]; root.Has("dataset") {
		names = append(names, "dataset")
	}
	refusal := errors.New("it is an HDF5 file without ISMRMRD data, and we expected a group with the members xml and data")
	for _, name := range names {
		switch g, err := subgroup(root, name); {
		case err != nil && name == "dataset":
			return nil, err
		case err != nil:
			refusal = err
		case g.Has("xml") && g.Has("data"):
			scans = append(scans, namedGroup{name, g})
		case holdsImages(g):
			refusal = errors.New("it is an ISMRMRD file that holds only images, and we expected raw k-space")
		case g.Has("xml"):
			refusal = errors.New("it is an ISMRMRD header without acquisitions, and we expected raw k-space")
		case g.Has("data") && name == "dataset":
			refusal = errors.New("it is an HDF5 file without the XML header that we expected of ISMRMRD")
		}
	}
	if len(scans) == 0 {
		return nil, refusal
	}
	return scans, nil
}

func subgroup(parent *hdf5.Group, name string) (*hdf5.Group, error) {
	o, err := parent.Member(name)
	if err != nil {
		return nil, err
	}
	return o.Group()
}

func holdsImages(g *hdf5.Group) bool {
	names := g.Names()
	return slices.ContainsFunc(names[:min(len(names), 8)], func(name string) bool {
		series, err := subgroup(g, name)
		return err == nil && series.Has("header") && series.Has("data")
	})
}
