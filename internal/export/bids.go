package export

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"forge-studio/internal/volume"
	"forge-studio/internal/volume/bids"
	"forge-studio/internal/volume/nifti"
)

// BIDS adds the images to the dataset in req.OutputDir, and returns the new files. Without a label
// they go to a new subject, so that two people never become one.
func BIDS(req Request) ([]string, error) {
	h, _ := req.header() // the sidecars are enough where the scan is gone
	images, err := req.images(&h)
	if err != nil {
		return nil, err
	}
	e := &bidsExport{
		Dataset: bids.Dataset{Root: req.OutputDir}, id: identityOf(h.Subject), images: images,
		runs: map[string]int{}, labels: map[string]int{},
	}
	if e.subject = e.NewSubject(); req.Subject != "" {
		if e.subject, err = bids.SubjectLabel(req.Subject); err != nil {
			return nil, err
		}
	}
	e.reconstruction = e.id.clean(req.Description)
	for _, i := range images {
		if err := e.add(&i); err != nil {
			return e.Written, fmt.Errorf("cannot export %s: %w", i.path, err)
		}
	}
	return e.Written, nil
}

type bidsExport struct {
	bids.Dataset
	id                      identity
	subject, reconstruction string
	images                  []image
	// runs holds the first run of each pair of images, and labels counts the derivatives by name.
	runs, labels map[string]int
}

func (e *bidsExport) add(i *image) error {
	v, err := nifti.Read(i.path)
	if err != nil {
		return err
	}
	e.id.scrub(map[string]any(i.sidecar))
	echoes := splitEchoes(v, i.sidecar.echoTimes())
	name := e.name(i, echoes)
	firstRun := e.firstRun(i, name)
	for n, echo := range echoes {
		values := maps.Clone(i.sidecar)
		if delete(values, "EchoTime"); echo.seconds > 0 {
			values["EchoTime"] = echo.seconds
		}
		if len(echoes) > 1 {
			name.Echo = n + 1
		}
		if i.kind == phase {
			values["Units"] = cmp.Or(values.text("Units"), "rad")
		}
		parts := []*volume.Volume{echo.Volume}
		if name.Task != "" {
			echo.FrameSeconds = cmp.Or(echo.FrameSeconds, values.number("RepetitionTime"))
			values["TaskName"], values["RepetitionTime"] = name.Task, echo.FrameSeconds
		} else if name.Description == "" { // a raw anatomical image is 3-D, so each frame is a run
			parts = frames(echo.Volume)
		}
		for run, part := range parts {
			name.Run = firstRun + run
			if err := e.Add(name, part, values); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *bidsExport) name(i *image, echoes []echo) bids.Name {
	protocol, repetition := i.sidecar.text("ProtocolName"), i.sidecar.number("RepetitionTime")
	name := bids.Name{Subject: e.subject, Acquisition: protocol, Reconstruction: e.reconstruction}
	switch first := echoes[0]; {
	case first.Shape[3] > 1 && (first.FrameSeconds > 0 || (repetition > 0 && bids.IsFunctional(protocol))):
		name.Task, name.Suffix = bids.Task(protocol), "bold"
	case len(echoes) > 1:
		name.Suffix = "MEGRE"
	default:
		name.Suffix = bids.Contrast(protocol, repetition, first.seconds)
	}
	switch i.kind {
	case phase:
		name.Part = "phase"
	case magnitude:
		if slices.ContainsFunc(e.images, func(j image) bool { return j.kind == phase && j.pair() == i.pair() }) {
			name.Part = "mag"
		}
	case mask:
		name.Description, name.Suffix = e.describe(strings.ReplaceAll(strings.ToLower(i.label), "mask", "")), "mask"
	case other:
		name.Description = e.describe(i.label)
	}
	return name
}

// describe gives a derivative a label that no other in this export has.
func (e *bidsExport) describe(text string) string {
	label := cmp.Or(bids.Label(e.id.clean(text)), "derived")
	label = label[:min(len(label), 32)]
	if e.labels[strings.ToLower(label)]++; e.labels[strings.ToLower(label)] > 1 {
		return fmt.Sprint(label, e.labels[strings.ToLower(label)])
	}
	return label
}

// firstRun gives a phase the run of its magnitude, and derivatives that of the first image. Names
// that differ before the run count their runs apart.
func (e *bidsExport) firstRun(i *image, name bids.Name) int {
	group := i
	if name.Description != "" {
		group = &e.images[0]
	}
	key := group.pair() + "/" + name.Task + "/" + name.Acquisition
	if e.runs[key] == 0 {
		e.runs[key] = e.NextRun(name)
	}
	return e.runs[key]
}

// echo holds the frames that share an echo time, which is 0 where it is unknown.
type echo struct {
	*volume.Volume
	seconds float64
}

func splitEchoes(v *volume.Volume, times []float64) (echoes []echo) {
	distinct := slices.Compact(slices.Sorted(slices.Values(times)))
	if len(distinct) == 1 {
		return []echo{{v, distinct[0]}}
	}
	if len(times) != v.Shape[3] {
		return []echo{{v, 0}}
	}
	for _, seconds := range distinct {
		part := *v
		part.Data, part.Shape[3] = nil, 0
		for frame, time := range times {
			if time == seconds {
				part.Data = append(part.Data, v.Frame(frame)...)
				part.Shape[3]++
			}
		}
		echoes = append(echoes, echo{&part, seconds})
	}
	return echoes
}

func frames(v *volume.Volume) (parts []*volume.Volume) {
	for n := range v.Shape[3] {
		parts = append(parts, &volume.Volume{Shape: [4]int{v.Shape[0], v.Shape[1], v.Shape[2], 1}, Affine: v.Affine, Data: v.Frame(n)})
	}
	return parts
}
