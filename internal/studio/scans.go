package studio

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"forge-studio/internal/library"
	"forge-studio/internal/sample"
	"forge-studio/internal/scan"
	"forge-studio/internal/scan/scanfile"
	"forge-studio/internal/settings"
)

// ScanInfo is a scan's header, without personal data.
type ScanInfo struct {
	Format           string     `json:"format"`
	Vendor           string     `json:"vendor"`
	Software         string     `json:"software"`
	Protocol         string     `json:"protocol"`
	FieldStrengthT   float64    `json:"field_strength_t"`
	Channels         int        `json:"channels"`
	Slices           int        `json:"slices"`
	Matrix           [3]int     `json:"matrix"`
	FOVmm            [3]float64 `json:"fov_mm"`
	Trajectory       string     `json:"trajectory"`
	Measurements     int        `json:"measurements"`
	MatchedWorkflows []string   `json:"matched_workflows"`

	Model    string `json:"model"`
	Sequence string `json:"sequence"`
	// Sampling is fully-sampled, regular, irregular or non-cartesian.
	Sampling string `json:"sampling"`
	// Measurement is the one described here, counted from 1.
	Measurement      int      `json:"measurement"`
	MeasurementNames []string `json:"measurement_names"`
	Matches          []Match  `json:"matches"`
	Warnings         []string `json:"warnings"`
}

// Match is a workflow that suits a scan, and why.
type Match struct {
	ID     string `json:"id"`
	Reason string `json:"reason"`
}

// Inspect reads a scan's headers, and finds its workflows, the best first.
func (s *Studio) Inspect(ctx context.Context, path string, measurement int) (ScanInfo, error) {
	opened, err := scanfile.Open(settings.AbsolutePath(path), scan.Options{Measurement: measurement})
	if err != nil {
		return ScanInfo{}, err
	}
	defer opened.Close()
	coverage, err := scanfile.Sampling(ctx, opened)
	if err != nil {
		return ScanInfo{}, fmt.Errorf("cannot read %s: %w", opened.Path, err)
	}
	h := opened.Header
	info := ScanInfo{Format: string(h.Format), Vendor: h.Vendor, Software: h.Software, Protocol: h.Protocol, FieldStrengthT: h.FieldStrengthT,
		Channels: h.Channels, Slices: h.Slices, Matrix: h.Recon.Matrix, FOVmm: h.Recon.FOVmm, Trajectory: h.Trajectory,
		Measurements: max(len(h.Measurements), 1), Model: h.Model, Sequence: h.Sequence, Sampling: string(coverage.Pattern),
		Measurement: max(h.Measurement, 1), MeasurementNames: []string{}, Warnings: append([]string{}, opened.Warnings()...),
		Matches: append(s.protocolMatches(&h), samplingMatches[coverage.Pattern]...)}
	for _, m := range h.Measurements {
		info.MeasurementNames = append(info.MeasurementNames, m.Protocol)
	}
	for _, match := range info.Matches {
		info.MatchedWorkflows = append(info.MatchedWorkflows, match.ID)
	}
	return info, nil
}

var samplingMatches = map[scanfile.Pattern][]Match{
	scanfile.FullySampled: {{"cartesian-fft", "the scan is Cartesian and fully sampled"}},
	scanfile.Regular: {{"cartesian-sense", "the scan is Cartesian and evenly undersampled"},
		{"cartesian-grappa", "the scan is Cartesian and evenly undersampled"}},
	scanfile.Irregular:    {{"compressed-sensing", "the scan is Cartesian and unevenly undersampled"}},
	scanfile.NonCartesian: {{"noncartesian-sense", "the scan's samples lie on a trajectory"}},
}

func (s *Studio) protocolMatches(h *scan.Header) []Match {
	entries := slices.DeleteFunc(s.library.Workflows(library.User, library.Pack), func(e library.Entry) bool {
		return e.Workflow == nil || e.Workflow.ProtocolMatch == nil || !accepts(e.Workflow, string(h.Format), "")
	})
	slices.SortStableFunc(entries, func(a, b library.Entry) int {
		return cmp.Compare(b.Workflow.ProtocolMatch.Priority, a.Workflow.ProtocolMatch.Priority)
	})
	var matches []Match
	for _, entry := range entries {
		if pattern, ok := entry.Workflow.MatchProtocol(h.Protocol); ok {
			matches = append(matches, Match{ID: entry.ID, Reason: fmt.Sprintf("the protocol's name fits %q", pattern)})
		}
	}
	return matches
}

// Subject returns a scan's personal data, which may be shown on the Setup tab and nowhere else.
func (s *Studio) Subject(path string, measurement int) (scan.Subject, error) {
	header, err := readHeader(path, measurement)
	return header.Subject, err
}

func readHeader(path string, measurement int) (scan.Header, error) {
	opened, err := scanfile.Open(path, scan.Options{Measurement: measurement})
	if err != nil {
		return scan.Header{}, err
	}
	defer opened.Close()
	return opened.Header, nil
}

// SamplePath unpacks the embedded sample scan, and returns its file.
func (s *Studio) SamplePath() (string, error) {
	return sample.Write(filepath.Join(s.folders.Data, "sample"))
}
