// Package mask finds the brain in a magnitude image, by threshold and morphology. It is a first
// draft for a person to correct, and knows nothing of anatomy.
package mask

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"forge-studio/internal/volume"
)

// Options are those of Brain.
type Options struct {
	// Threshold scales the automatic level.
	Threshold float64
	// BridgeMM is the radius of the thickest link to the scalp that is cut.
	BridgeMM float64
}

// Brain returns 1 inside and 0 outside, for the first frame of an image: the largest bright body
// that is left when thin links are cut, without its holes.
func Brain(image *volume.Volume, o Options) (*volume.Volume, error) {
	g := grid{shape: [3]int(image.Shape[:3])}
	for axis := range g.spacing {
		if g.spacing[axis] = image.Affine.Spacing(axis); !(g.spacing[axis] > 0) {
			g.spacing[axis] = 1
		}
	}
	const greyMatter = 0.7 // Otsu's level lies too near the darker brain tissue
	level := float32(o.Threshold * greyMatter * otsu(image.Frame(0)))
	bright := make([]bool, len(image.Frame(0)))
	for i, value := range image.Frame(0) {
		bright[i] = value > level
	}
	if !slices.Contains(bright, true) {
		return nil, errors.New("nothing in the image is above the mask's threshold; lower it")
	}
	// An object that is thinner than the bridges is kept whole.
	brain := g.largest(bright)
	if core := g.erode(bright, o.BridgeMM); slices.Contains(core, true) {
		// Growing back further than was eroded recovers the gyri, and closing fills the sulci.
		brain = g.dilate(g.largest(core), 1.5*o.BridgeMM)
		for i := range brain {
			brain[i] = brain[i] && bright[i]
		}
		brain = g.dilate(g.erode(g.close(g.largest(brain), 2*o.BridgeMM), o.BridgeMM), o.BridgeMM)
	}
	mask := volume.New([4]int{g.shape[0], g.shape[1], g.shape[2], 1}, image.Affine)
	for i, inside := range g.fillHoles(brain) {
		if inside {
			mask.Data[i] = 1
		}
	}
	return mask, nil
}

// otsu returns the level that best splits the values in two (Otsu, IEEE SMC 9:62, 1979). The
// brightest are clipped, or fat and vessels would make a class of their own.
func otsu(values []float32) float64 {
	const probes = 1 << 16
	var sorted []float64
	for i := 0; i < len(values); i += len(values)/probes | 1 {
		if value := float64(values[i]); math.Abs(value) <= math.MaxFloat32 {
			sorted = append(sorted, value)
		}
	}
	if sorted == nil {
		return 0
	}
	slices.Sort(sorted)
	top, total := sorted[len(sorted)*98/100], 0.0
	for i := range sorted {
		sorted[i] = min(sorted[i], top)
		total += sorted[i]
	}
	level, best, below := sorted[0], 0.0, 0.0
	for i, value := range sorted[:len(sorted)-1] {
		below += value
		dark, light := float64(i+1), float64(len(sorted)-i-1)
		gap := (total-below)/light - below/dark
		if spread := dark * light * gap * gap; spread > best {
			level, best = (value+sorted[i+1])/2, spread
		}
	}
	return level
}

// Apply sets every frame of image to zero where mask is not above 0.
func Apply(image, mask *volume.Volume) error {
	if [3]int(image.Shape[:3]) != [3]int(mask.Shape[:3]) {
		return fmt.Errorf("the mask has %v voxels and the image %v; save the mask on the image's grid", mask.Shape[:3], image.Shape[:3])
	}
	const toleranceMM = 0.05
	for row := range image.Affine {
		for column, value := range image.Affine[row] {
			if math.Abs(value-mask.Affine[row][column]) > toleranceMM {
				return errors.New("the mask has another position or orientation than the image; save the mask on the image's grid")
			}
		}
	}
	for frame := range image.Shape[3] {
		voxels := image.Frame(frame)
		for i, value := range mask.Frame(0) {
			if !(value > 0) {
				voxels[i] = 0
			}
		}
	}
	return nil
}
