package hdf5

import (
	"cmp"
	"slices"
	"sync"
)

const (
	// maxChunkBytes limits a compressed chunk, which is unpacked whole.
	maxChunkBytes = 1 << 30
	// cacheBytes is how much of a dataset is kept unpacked, beyond the newest chunk.
	cacheBytes = 64 << 20
)

// chunks is a dataset that is cut into equal boxes.
type chunks struct {
	*Dataset
	box []int64
	// grid counts the boxes along each axis, and boxBytes is the size of one before any filter.
	grid     []int64
	boxBytes int64
	filters  []filter
	// rawEdges is set where boxes that reach past the dataset skip the filters.
	rawEdges bool
	index    func() ([]chunk, error)

	mu       sync.Mutex
	unpacked map[int64][]byte
	oldest   []int64
}

// chunk is one stored box. Its number counts through the grid, last axis fastest.
type chunk struct {
	number, address, size int64
	// skipped has a bit for each filter that was not applied.
	skipped uint32
}

func readChunkLayout(c *cursor, d *Dataset, version int) *chunks {
	k := &chunks{Dataset: d, unpacked: map[int64][]byte{}}
	flags, sizeBytes, index := 0, 4, chunkIndex{chunks: k, kind: indexTree1}
	if version == 4 {
		flags = c.u8()
	}
	if rank := c.u8() - 1; rank != len(d.Shape) || rank == 0 {
		c.fail(damaged("a dataset and its chunks differ in rank"))
	}
	if version == 4 {
		sizeBytes = c.u8()
	} else {
		index.address = c.address()
	}
	for _, size := range d.Shape {
		side := max(c.number(sizeBytes), 1)
		k.box, k.grid = append(k.box, side), append(k.grid, (size+side-1)/side)
	}
	c.skip(sizeBytes)
	var ok bool
	if k.boxBytes, ok = product(append([]int64{int64(d.Type.Size)}, k.box...)...); !ok {
		c.fail(damaged("a chunk has an impossible shape"))
	}
	if version == 4 {
		k.rawEdges = flags&1 != 0
		index.readParameters(c, flags&2 != 0)
	}
	k.index = sync.OnceValues(index.list)
	return k
}

// run finds the element at a flat index: its box, its place in the box, and how many elements
// follow one another both there and in the dataset.
func (k *chunks) run(element int64) (number, within, length int64, edge bool) {
	gridStride, boxStride, whole := int64(1), int64(1), true
	for axis := len(k.box) - 1; axis >= 0; axis-- {
		size, side := k.Shape[axis], k.box[axis]
		at := element % size
		element /= size
		if whole {
			length = min(side-at%side, size-at)*boxStride - within
			whole = side == size
		}
		number += at / side * gridStride
		within += at % side * boxStride
		edge = edge || at-at%side+side > size
		gridStride, boxStride = gridStride*k.grid[axis], boxStride*side
	}
	return number, within, length, edge
}

func (k *chunks) read(first int64, dst []byte) error {
	stored, err := k.index()
	if err != nil {
		return err
	}
	// Runs that are neighbours in the file are read in one call.
	var pending []byte
	var pendingAt int64
	flush := func() {
		if len(pending) > 0 && err == nil {
			err = k.file.readAt(pending, pendingAt)
		}
		pending = nil
	}
	for size := int64(k.Type.Size); len(dst) > 0 && err == nil; {
		number, within, length, edge := k.run(first)
		part := dst[:min(length*size, int64(len(dst)))]
		first, dst = first+length, dst[len(part):]
		switch c, found := findChunk(stored, number); {
		case !found:
			flush()
			k.unwritten(part)
		case len(k.filters) > 0 && (!edge || !k.rawEdges):
			if flush(); err == nil {
				err = k.copyUnpacked(c, within*size, part)
			}
		case pending != nil && pendingAt+int64(len(pending)) == c.address+within*size:
			pending = pending[:len(pending)+len(part)]
		default:
			flush()
			pending, pendingAt = part, c.address+within*size
		}
	}
	flush()
	return err
}

func findChunk(stored []chunk, number int64) (chunk, bool) {
	if number < int64(len(stored)) && stored[number].number == number {
		return stored[number], true
	}
	i, found := slices.BinarySearchFunc(stored, number, func(c chunk, n int64) int { return cmp.Compare(c.number, n) })
	if !found {
		return chunk{}, false
	}
	return stored[i], true
}

func (k *chunks) copyUnpacked(c chunk, offset int64, dst []byte) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	data, ok := k.unpacked[c.number]
	if !ok {
		var err error
		if data, err = k.unpack(c); err != nil {
			return err
		}
		// The cap on the count keeps a long list of one-record chunks from staying in memory.
		for int64(len(k.oldest)) > min(cacheBytes/k.boxBytes, 4096) {
			delete(k.unpacked, k.oldest[0])
			k.oldest = k.oldest[1:]
		}
		k.unpacked[c.number], k.oldest = data, append(k.oldest, c.number)
	}
	copy(dst, data[offset:])
	return nil
}
