// Package phantom simulates scans in memory for the engine's tests. It sums the signal equation in
// double precision, and shares no code with what it tests.
package phantom

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"forge-studio/internal/scan"
)

// VoxelMM is the size of a voxel along every axis.
const VoxelMM = 2

// Phantom is an object among coils whose root-sum-of-squares is 1. Arrays run x fastest.
type Phantom struct {
	Shape  [3]int
	Object []complex128
	Maps   [][]complex128
	// Field, in radians per second, may be nil.
	Field []float64
}

// Position returns where a voxel lies, in fields of view from the centre.
func (p *Phantom) Position(i int) (r [3]float64) {
	for axis, n := range p.Shape {
		r[axis], i = float64(i%n-n/2)/float64(n), i/n
	}
	return r
}

// New returns an ellipsoid with a few blobs and a smooth phase. It has no symmetry, so a flip shows.
func New(shape [3]int, coils int, seed uint64) *Phantom {
	p := &Phantom{Shape: shape, Object: make([]complex128, shape[0]*shape[1]*shape[2]), Maps: make([][]complex128, coils)}
	rng := rand.New(rand.NewPCG(seed, 0))
	var blobs [5][3]float64
	for i := range blobs {
		blobs[i] = [3]float64{rng.Float64()/2 - 0.25, rng.Float64()/2 - 0.25, rng.Float64()/5 - 0.1}
	}
	inside := func(r, centre [3]float64, radius float64) float64 {
		distance := math.Hypot(math.Hypot(r[0]-centre[0], r[1]-centre[1]), r[2]-centre[2])
		return 1 / (1 + math.Exp((distance-radius)*2*float64(shape[0])))
	}
	for i := range p.Object {
		r := p.Position(i)
		size := inside(r, [3]float64{}, 0.4)
		for _, blob := range blobs {
			size += 0.6 * inside(r, blob, 0.12)
		}
		p.Object[i] = cmplx.Rect(size, 0.5+r[0]-2*r[1]*r[1])
		sum := 0.0
		for c := range p.Maps {
			sin, cos := math.Sincos(2*math.Pi*float64(c)/float64(coils) + 1)
			dx, dy, dz := r[0]-0.7*cos, r[1]-0.7*sin, r[2]-0.3*float64(c%3-1)
			strength := 1 / (dx*dx + dy*dy + dz*dz)
			p.Maps[c], sum = append(p.Maps[c], cmplx.Rect(strength, math.Atan2(dy, dx))), sum+strength*strength
		}
		for c := range p.Maps {
			if p.Maps[c][i] /= complex(math.Sqrt(sum), 0); coils == 1 {
				p.Maps[c][i] = 1
			}
		}
	}
	return p
}

// Error is the norm of the difference between an image and the object's magnitude, over the norm
// of the object. No scale is fitted.
func (p *Phantom) Error(image []float32) float64 {
	var difference, energy float64
	for i, value := range p.Object {
		size := cmplx.Abs(value)
		difference, energy = difference+math.Pow(float64(image[i])-size, 2), energy+size*size
	}
	return math.Sqrt(difference / energy)
}

// Line returns the samples of all coils at the given kx, channel by channel. k is in cycles per
// field of view, and the transform is unitary.
func (p *Phantom) Line(kx []float64, ky, kz float64) (samples []complex64) {
	nx := p.Shape[0]
	columns := make([]complex128, nx*len(p.Maps))
	for row := 0; row < len(p.Object); row += nx {
		r := p.Position(row)
		wave := cmplx.Rect(1/math.Sqrt(float64(len(p.Object))), -2*math.Pi*(ky*r[1]+kz*r[2]))
		for c, m := range p.Maps {
			for x := range nx {
				columns[c*nx+x] += wave * m[row+x] * p.Object[row+x]
			}
		}
	}
	samples = make([]complex64, len(kx)*len(p.Maps))
	for i, k := range kx {
		step := cmplx.Rect(1, -2*math.Pi*k/float64(nx))
		for c := range p.Maps {
			wave, sum := cmplx.Rect(1, 2*math.Pi*k*float64(nx/2)/float64(nx)), complex128(0)
			for _, value := range columns[c*nx:][:nx] {
				sum, wave = sum+wave*value, wave*step
			}
			samples[c*len(kx)+i] = complex64(sum)
		}
	}
	return samples
}

// Readout returns the samples at any points of kx, ky, kz and time, channel by channel.
func (p *Phantom) Readout(points [][4]float64) []complex64 {
	samples, seen := make([]complex64, len(points)*len(p.Maps)), *p
	for i, k := range points {
		if p.Field != nil {
			seen.Object = make([]complex128, len(p.Object))
			for v, value := range p.Object {
				seen.Object[v] = value * cmplx.Rect(1, -p.Field[v]*k[3])
			}
		}
		for c, value := range seen.Line(k[:1], k[1], k[2]) {
			samples[c*len(points)+i] = value
		}
	}
	return samples
}

// Header describes a Cartesian scan of the phantom without oversampling.
func (p *Phantom) Header() scan.Header {
	space := scan.Space{Matrix: p.Shape}
	for axis, n := range p.Shape {
		space.FOVmm[axis] = VoxelMM * float64(n)
	}
	return scan.Header{Trajectory: "cartesian", Encoded: space, Recon: space, CentreLine: p.Shape[1] / 2, CentrePartition: p.Shape[2] / 2}
}
