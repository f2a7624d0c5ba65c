package assets

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"forge-studio/internal/volume"
)

// resample returns the first frame of v on another grid, by nearest neighbour, with 0 outside v.
func resample(v *volume.Volume, shape [4]int, affine volume.Affine) (*volume.Volume, error) {
	shape[3] = 1
	if v.Shape == shape && v.Affine == affine {
		return v, nil
	}
	var solution mat.Dense
	if err := solution.Solve(square(v.Affine), square(affine)); err != nil {
		return nil, errors.New("the image has no usable geometry, so it cannot be laid over another")
	}
	toSource := [16]float64(solution.RawMatrix().Data)
	out := volume.New(shape, affine)
	for n := range out.Data {
		i, j, k := float64(n%shape[0]), float64(n/shape[0]%shape[1]), float64(n/shape[0]/shape[1])
		index, inside := 0, true
		for axis := 2; axis >= 0 && inside; axis-- {
			row := toSource[4*axis:]
			at := math.Round(row[0]*i + row[1]*j + row[2]*k + row[3])
			inside = at >= 0 && at < float64(v.Shape[axis])
			index = index*v.Shape[axis] + int(at)
		}
		if inside {
			out.Data[n] = v.Data[index]
		}
	}
	return out, nil
}

func square(a volume.Affine) *mat.Dense {
	m := mat.NewDense(4, 4, nil)
	for row := range a {
		m.SetRow(row, a[row][:])
	}
	m.Set(3, 3, 1)
	return m
}
