package bridge

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"forge-studio/internal/assets"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/volume/nifti"
)

// Review is what the mask editor shows of a waiting gate. Either image may be absent.
type Review struct {
	Mask       *assets.Image `json:"mask"`
	Background *assets.Image `json:"background"`
	AllowEdit  bool          `json:"allow_edit"`
}

func (a *API) waitingGate(jobID string) (history.Record, *history.Gate, error) {
	record, err := a.Job(jobID)
	if err != nil {
		return record, nil, err
	}
	if gate := record.WaitingGate(); gate != nil {
		return record, gate, nil
	}
	return record, nil, errors.New("this job no longer waits for a review")
}

// Review describes the gate at which a job waits.
func (a *API) Review(jobID string) (review Review, err error) {
	defer a.settle(&review, &err)
	record, gate, err := a.waitingGate(jobID)
	if err != nil || gate.MaskPath == "" {
		return review, err
	}
	mask, err := a.jobImage(record, gate.MaskPath)
	if err != nil {
		return review, err
	}
	review = Review{Mask: &mask, AllowEdit: gate.AllowEdit}
	if background, err := a.jobImage(record, gate.BackgroundPath); err == nil {
		review.Background = &background
	}
	return review, nil
}

// ApproveEdited approves a gate with an uploaded mask: a byte for each voxel of every frame, in
// the file's own order. The geometry, and the value of each voxel that was not changed, stay the file's.
func (a *API) ApproveEdited(jobID, upload string) (err error) {
	defer a.settle(nil, &err)
	inside, err := a.assets.Upload.Take(upload)
	if err != nil {
		return err
	}
	_, gate, err := a.waitingGate(jobID)
	if err != nil {
		return err
	}
	mask, err := nifti.Read(gate.MaskPath)
	if err != nil {
		return err
	}
	voxels := mask.Data
	if len(inside) != len(voxels) {
		return fmt.Errorf("the edited mask has %d voxels, but the stage's has %d", len(inside), len(voxels))
	}
	for i, in := range inside {
		if (in > 0) != (voxels[i] > 0) {
			voxels[i] = float32(min(in, 1))
		}
	}
	dir, err := os.MkdirTemp("", "forge-mask-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	edited := filepath.Join(dir, filepath.Base(gate.MaskPath))
	if err := nifti.WriteMask(edited, mask); err != nil {
		return err
	}
	return a.studio.Decide(jobID, job.Decision{Action: job.Approve, EditedPath: edited})
}
