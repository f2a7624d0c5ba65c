package coil

import "forge-studio/internal/recon/kernel"

// alignPhases fixes the free phase of each eigenvector so that the maps are smooth enough to
// interpolate. Taking it from one coil would leave a vortex wherever that coil is blind. Instead
// the phase spreads from point to point, through the object first and the background last.
func (m *Maps) alignPhases() {
	const levels = 16
	coils, count := m.Coils(), m.Shape.Len()
	points := m.Data.Transposed()
	level := func(i int) int { return max(0, min(levels-1, int(levels*real(points.Row(i)[coils])))) }
	start := (m.Shape[2]/2*m.Shape[1]+m.Shape[1]/2)*m.Shape[0] + m.Shape[0]/2
	for i := range count {
		if level(i) > level(start) {
			start = i
		}
	}
	const queued, aligned = 1, 2
	var queues [levels][]int
	states := make([]uint8, count)
	queues[levels-1], states[start] = []int{start}, queued
	strides := [3]int{1, m.Shape[0], m.Shape[0] * m.Shape[1]}
	for range count {
		best := levels - 1
		for len(queues[best]) == 0 {
			best--
		}
		i := queues[best][0]
		queues[best] = queues[best][1:]
		vector := points.Row(i)[:coils]
		var overlap complex64
		for axis, position := range m.Shape.Index(i) {
			for _, step := range [2]int{-1, 1} {
				switch other := i + step*strides[axis]; {
				case position+step < 0 || position+step >= m.Shape[axis]:
				case states[other] == aligned:
					overlap += kernel.Scaled(real(points.Row(other)[coils]), complex64(kernel.Dot(vector, points.Row(other))))
				case states[other] != queued:
					queues[level(other)], states[other] = append(queues[level(other)], other), queued
				}
			}
		}
		if i == start {
			overlap = kernel.Conj(vector[0])
		}
		if size := kernel.Abs(overlap); size > 1e-15 {
			for c, value := range vector {
				vector[c] = kernel.Times(value, kernel.Scaled(1/size, overlap))
			}
		}
		states[i] = aligned
	}
	m.Data = points.Transposed()
}
