package mrd

import (
	"fmt"

	"forge-studio/internal/rawbytes"
	"forge-studio/internal/scan"
	"forge-studio/internal/scan/hdf5"
)

// container is the group that holds a scan, with the arrays beside it.
type container struct {
	scan.WarningList
	file  scan.File
	hdf5  *hdf5.File
	group *hdf5.Group
}

func (c *container) Close() error { return c.file.Close() }

func (c *container) Array(name string) (scan.Array, error) {
	if !c.group.Has(name) {
		return nil, nil
	}
	a, err := c.array(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s from the scan: %w", name, err)
	}
	return a, nil
}

// array is a dataset of real numbers, or of pairs of them.
type array struct {
	*hdf5.Dataset
	// imag has no Type where the values are real.
	real, imag hdf5.Member
}

func (c *container) array(name string) (*array, error) {
	d, err := c.group.Dataset(name)
	if err != nil {
		return nil, err
	}
	if d.Type.IsNumber() {
		return &array{Dataset: d, real: hdf5.Member{Type: d.Type}}, nil
	}
	for _, names := range [][2]string{{"real", "imag"}, {"r", "i"}, {"re", "im"}} {
		re, hasReal := d.Type.Member(names[0])
		im, hasImag := d.Type.Member(names[1])
		if hasReal && hasImag && re.IsNumber() && im.IsNumber() && d.Type.Size <= 32 {
			return &array{d, re, im}, nil
		}
	}
	return nil, fmt.Errorf("its array %s holds neither real nor complex numbers", name)
}

func (a *array) Read(offset int64, dst []complex64) error {
	size := a.Type.Size
	if size == 8 && a.imag.Offset == 4 && a.real.IsFloat32() && a.imag.IsFloat32() {
		return a.Dataset.Read(offset, rawbytes.Of(dst))
	}
	const blockValues = 1 << 13
	block := make([]byte, min(len(dst), blockValues)*size)
	for len(dst) > 0 {
		n := min(len(dst), blockValues)
		if err := a.Dataset.Read(offset, block[:n*size]); err != nil {
			return err
		}
		for i := range n {
			var im float64
			if a.imag.Type != nil {
				im = a.imag.Number(block[i*size+a.imag.Offset:])
			}
			dst[i] = complex64(complex(a.real.Number(block[i*size+a.real.Offset:]), im))
		}
		dst, offset = dst[n:], offset+int64(n)
	}
	return nil
}
