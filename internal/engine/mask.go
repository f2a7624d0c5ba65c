package engine

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/recon/mask"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

const maskSuffix = "_brain_mask"

// images picks the image and the mask, which may be missing, among the inputs. A scan's own name
// may hold the mask's suffix, so names that the engine gives to images are never taken for masks.
func (s *stage) images() (image, maskPath string, err error) {
	for _, path := range s.inputs {
		name := nifti.TrimExtension(filepath.Base(path))
		switch {
		case !nifti.IsName(path) || strings.HasSuffix(name, "_phs"):
		case strings.Contains(name, maskSuffix) && !strings.HasSuffix(name, "_mag"):
			maskPath = cmp.Or(maskPath, path)
		default:
			image = cmp.Or(image, path)
		}
	}
	if image == "" {
		err = errors.New(s.module + " needs a NIfTI image among its inputs; put a reconstruction before it, and pass its outputs through")
	}
	return image, maskPath, err
}

// readImage refuses an image that would not fit in memory, with the given bytes for each voxel.
func readImage(path string, bytesPerVoxel float64) (*volume.Volume, error) {
	h, err := nifti.ReadHeader(path)
	if err != nil {
		return nil, err
	}
	voxels := float64(h.Shape[0]) * float64(h.Shape[1]) * float64(h.Shape[2])
	if err := memory.Check(voxels*(4*float64(h.Shape[3])+bytesPerVoxel), memory.Available()); err != nil {
		return nil, err
	}
	return nifti.Read(path)
}

func (s *stage) derived(image, suffix string) string {
	return filepath.Join(s.folder, strings.TrimSuffix(nifti.TrimExtension(filepath.Base(image)), "_mag")+suffix)
}

func brainMask(_ context.Context, s *stage) ([]string, error) {
	path, _, err := s.images()
	if err != nil {
		return nil, err
	}
	image, err := readImage(path, 32)
	if err != nil {
		return nil, err
	}
	brain, err := mask.Brain(image, mask.Options{Threshold: value[float64](s, maskThreshold), BridgeMM: value[float64](s, bridgeMM)})
	if err != nil {
		return nil, err
	}
	out := s.derived(path, maskSuffix+".nii")
	return []string{out}, written(nifti.WriteMask(out, brain))
}

// applyMask writes the masked image, a copy of its sidecar and a copy of the mask.
func applyMask(_ context.Context, s *stage) ([]string, error) {
	path, maskPath, err := s.images()
	if err != nil {
		return nil, err
	}
	image, err := readImage(path, 4)
	if err != nil {
		return nil, err
	}
	var brain *volume.Volume
	name := s.derived(path, "_brain")
	if maskPath == "" {
		s.report.warn("There is no mask, so the image is passed on as it is.")
		name = s.derived(path, "_mag")
	} else if brain, err = nifti.ReadFrame(maskPath, 0); err == nil {
		err = mask.Apply(image, brain)
	}
	if err != nil {
		return nil, err
	}
	paths := []string{name + ".nii"}
	err = nifti.Write(paths[0], image)
	if sidecar, readErr := os.ReadFile(nifti.TrimExtension(path) + ".json"); readErr == nil {
		paths = append(paths, name+".json")
		err = errors.Join(err, atomicfile.Write(name+".json", sidecar))
	}
	if brain != nil {
		paths = append(paths, s.derived(path, maskSuffix+".nii"))
		err = errors.Join(err, nifti.WriteMask(paths[len(paths)-1], brain))
	}
	return paths, written(err)
}
