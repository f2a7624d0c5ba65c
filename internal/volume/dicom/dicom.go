// Package dicom writes a volume as a series of DICOM MR images, one file for each slice.
package dicom

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/spatial/r3"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/rawbytes"
	"forge-studio/internal/volume"
)

// Write makes the folder dir with one series in it, and returns its files, frame by frame. The
// folder appears whole or not at all; where it exists, the error is fs.ErrExist.
func Write(dir string, v *volume.Volume, meta Meta) ([]string, error) {
	if max(v.Shape[0], v.Shape[1]) > math.MaxInt16 {
		return nil, fmt.Errorf("a slice of %d by %d voxels is too large for DICOM", v.Shape[0], v.Shape[1])
	}
	if !(math.Abs(v.Affine.Cosine(0, 1)) < 1e-4) {
		return nil, errors.New("DICOM cannot hold an image whose rows and columns are not at right angles; resample it first")
	}
	temp := atomicfile.TempName(filepath.Dir(dir))
	if err := os.MkdirAll(temp, 0o777); err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(temp) }()
	names, err := writeSlices(temp, v, &meta)
	if err != nil {
		return nil, err
	}
	if err := os.Rename(temp, dir); err != nil {
		return nil, err
	}
	for i, name := range names {
		names[i] = filepath.Join(dir, name)
	}
	return names, nil
}

func writeSlices(dir string, v *volume.Volume, meta *Meta) (names []string, err error) {
	d, p, q := meta.series(), newPlane(v), newQuantiser(v.Data)
	p.addTo(d, meta.ThicknessMm)
	q.addTo(d, v.Data)
	pixels := make([]int16, v.Shape[0]*v.Shape[1])
	d[pixelData] = rawbytes.Of(pixels)
	var file []byte
	for frame := range v.Shape[3] {
		meta.addFrame(d, frame, v.Shape[3])
		for z := range v.Shape[2] {
			voxels := v.Frame(frame)[z*len(pixels):]
			for i := range pixels {
				pixels[i] = q.pixel(voxels[offset(p.across, i%p.across.Voxels)+offset(p.down, i/p.across.Voxels)])
			}
			corner := r3.Add(p.corner, r3.Scale(float64(z), p.nextSlice))
			d.decimals(imagePosition, corner.X, corner.Y, corner.Z)
			d.decimals(sliceLocation, r3.Dot(corner, p.normal()))
			d.text(instanceUID, NewUID())
			d.integer(instanceNumber, len(names)+1)

			names, file = append(names, fmt.Sprintf("%06d.dcm", len(names)+1)), d.appendFile(file[:0])
			if err := os.WriteFile(filepath.Join(dir, names[len(names)-1]), file, 0o666); err != nil {
				return nil, err
			}
		}
	}
	return names, nil
}

// plane is a slice as radiology shows it, with the patient's right, or the face, on the left.
// Its vectors are in LPS millimetres.
type plane struct {
	across, down                             volume.ScreenAxis
	corner, alongRow, alongColumn, nextSlice r3.Vec
}

func newPlane(v *volume.Volume) plane {
	lps := func(column int) r3.Vec {
		return r3.Vec{X: -v.Affine[0][column], Y: -v.Affine[1][column], Z: v.Affine[2][column]}
	}
	p := plane{corner: lps(3), nextSlice: lps(2)}
	p.across, p.down = v.ScreenAxes()
	p.across.Backwards = !p.across.Backwards
	direction := func(a volume.ScreenAxis) r3.Vec {
		step := lps(a.Axis)
		if a.Backwards {
			p.corner, step = r3.Add(p.corner, r3.Scale(float64(a.Voxels-1), step)), r3.Scale(-1, step)
		}
		return r3.Unit(step)
	}
	p.alongRow, p.alongColumn = direction(p.across), direction(p.down)
	return p
}

func (p *plane) normal() r3.Vec { return r3.Cross(p.alongRow, p.alongColumn) }

func (p *plane) addTo(d dataset, thicknessMm float64) {
	d.integer(columns, p.across.Voxels)
	d.integer(rows, p.down.Voxels)
	d.decimals(pixelSpacing, p.down.SpacingMm, p.across.SpacingMm)
	d.decimals(imageOrientation, p.alongRow.X, p.alongRow.Y, p.alongRow.Z, p.alongColumn.X, p.alongColumn.Y, p.alongColumn.Z)
	spacing := math.Abs(r3.Dot(p.nextSlice, p.normal()))
	d.decimals(spacingBetweenSlices, spacing)
	d.decimals(sliceThickness, spacing)
	d.positive(sliceThickness, thicknessMm)
}

// offset is where the voxel under a pixel lies along an axis.
func offset(a volume.ScreenAxis, pixel int) int {
	if a.Backwards {
		pixel = a.Voxels - 1 - pixel
	}
	return pixel * a.Stride
}
