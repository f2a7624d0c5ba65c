package bridge

import (
	"io/fs"
	"path/filepath"
	"slices"

	"forge-studio/internal/assets"
	"forge-studio/internal/atomicfile"
	"forge-studio/internal/history"
	"forge-studio/internal/volume/nifti"
	"forge-studio/internal/workflow"
)

// maxPictures bounds the images of one stage that the viewer lists.
const maxPictures = 2000

// Gallery is the images of a job, and how its workflow wants them shown.
type Gallery struct {
	JobID    string          `json:"job_id"`
	Input    string          `json:"input"`
	Workflow string          `json:"workflow"`
	Viewer   workflow.Viewer `json:"viewer"`
	Pictures []Picture       `json:"pictures"`
	// Base is the id of the image to show first, and Overlays are those to lay over it.
	Base     string   `json:"base"`
	Overlays []string `json:"overlays"`
	// NeedsAttention says that the job had stopped short, or waited at a gate, when these images were listed.
	NeedsAttention bool `json:"needs_attention"`
}

// Picture is an image of a stage, with its entry in the stage's output.files, if it has one.
type Picture struct {
	assets.Image
	Stage   string              `json:"stage"`
	Display workflow.OutputFile `json:"display"`
}

// Gallery lists the finished images of each stage.
func (a *API) Gallery(jobID string) (gallery Gallery, err error) {
	defer a.settle(&gallery, &err)
	record, err := a.Job(jobID)
	if err != nil {
		return gallery, err
	}
	gallery = Gallery{JobID: jobID, Input: filepath.Base(record.InputPath), Workflow: record.WorkflowName, Viewer: record.Viewer}
	gallery.NeedsAttention = needsAttention(record)
	seen := map[string]bool{}
	for _, stage := range record.Stages {
		first := len(gallery.Pictures)
		for _, path := range stageImages(stage) {
			if image, err := a.jobImage(record, path); err == nil && !seen[image.ID] {
				seen[image.ID] = true
				gallery.Pictures = append(gallery.Pictures, Picture{image, stage.Name, displayOf(stage.Display, image.Name)})
			}
		}
		if first == len(gallery.Pictures) {
			continue
		}
		id := gallery.Pictures[first].ID
		if gallery.Base != "" && (stage.Display.OverlayOnReconstruction || stage.Gate != nil) {
			gallery.Overlays = []string{id}
		} else {
			gallery.Base, gallery.Overlays = id, nil
		}
	}
	return gallery, nil
}

func needsAttention(record history.Record) bool {
	if record.State != history.Running {
		return record.State != history.Completed
	}
	return record.WaitingGate() != nil
}

// stageImages lists a stage's outputs, and then the other whole images in its folder.
func stageImages(stage history.Stage) []string {
	outputs := stage.OutputPaths
	if len(stage.Published) > 0 {
		outputs = stage.Published
	}
	paths := slices.DeleteFunc(slices.Clone(outputs), func(path string) bool { return !nifti.IsName(path) })
	if stage.Dir != "" && stage.Status != history.StagePending {
		_ = filepath.WalkDir(stage.Dir, func(path string, _ fs.DirEntry, _ error) error {
			if len(paths) >= maxPictures {
				return fs.SkipAll
			}
			if nifti.IsName(path) && !atomicfile.IsTemp(path) && !slices.Contains(stage.OutputPaths, path) &&
				(stage.Status.Finished() || nifti.Complete(path)) {
				paths = append(paths, path)
			}
			return nil
		})
	}
	return paths[:min(len(paths), maxPictures)]
}

func displayOf(output workflow.Output, name string) workflow.OutputFile {
	for _, file := range output.Files {
		template := nifti.TrimExtension(filepath.Base(file.FilenameTemplate))
		if match, _ := filepath.Match(template, nifti.TrimExtension(name)); match || template == nifti.TrimExtension(name) {
			return file
		}
	}
	return workflow.OutputFile{}
}

// jobImage describes a file in a job's folder, or the job's own input.
func (a *API) jobImage(record history.Record, path string) (assets.Image, error) {
	if path != record.InputPath {
		if err := assets.Within(record.JobDir, path); err != nil {
			return assets.Image{}, err
		}
	}
	return a.assets.Images.Describe(path)
}

// OpenImage describes a NIfTI file that the user picked.
func (a *API) OpenImage(path string) (image assets.Image, err error) {
	defer a.settle(&image, &err)
	if err := a.grants.Check(path); err != nil {
		return image, err
	}
	return a.assets.Images.Describe(path)
}

// SavePicture asks where to put an uploaded PNG. It returns the path, or "" if the user cancels.
func (a *API) SavePicture(upload, imageName string) (string, error) {
	picture, err := a.assets.Upload.Take(upload)
	if err != nil {
		return "", err
	}
	return a.saveAs("Save the view", nifti.TrimExtension(imageName)+".png", func(path string) error {
		return atomicfile.Write(path, picture)
	})
}
