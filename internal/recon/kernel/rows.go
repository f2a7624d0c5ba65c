package kernel

// Lanes is the width of a tile: the eight neighbouring lines, one cache line, that are worked on together.
const Lanes = 8

// Taps is the width of the gridding window, in grid cells.
const Taps = 6

// CombineRows sets dst to the sum of weights[r] times row r of src, which starts at r·stride.
// It is one row of a matrix product. dst must not overlap src.
func CombineRows(dst, weights, src []complex64, stride int) {
	if len(weights) == 0 || len(dst) == 0 {
		clear(dst)
		return
	}
	_ = src[(len(weights)-1)*stride+len(dst)-1]
	n := vectorPart(len(dst))
	if n > 0 {
		combineRowsAVX(&dst[0], &weights[0], &src[0], n, len(weights), stride)
	}
	rest := dst[n:]
	if len(rest) == 0 {
		return
	}
	clear(rest)
	for r, w := range weights {
		for i, x := range src[r*stride+n:][:len(rest)] {
			rest[i] += Times(w, x)
		}
	}
}

// ScaleRows sets row r of the tile dst to weights[r] times row r of the tile src.
func ScaleRows(dst []complex64, dstStride int, src []complex64, srcStride int, weights []complex64) {
	last := len(weights) - 1
	if useAVX && last >= 0 {
		_, _ = dst[last*dstStride+Lanes-1], src[last*srcStride+Lanes-1]
		scaleRowsAVX(&dst[0], &src[0], &weights[0], len(weights), dstStride, srcStride)
		return
	}
	for r, w := range weights {
		to := Row(dst, r*dstStride)
		for i, x := range Row(src, r*srcStride) {
			to[i] = Times(w, x)
		}
	}
}

// Row returns the row of a tile that starts at offset.
func Row(tile []complex64, offset int) *[Lanes]complex64 {
	return (*[Lanes]complex64)(tile[offset : offset+Lanes])
}

// CopyRows copies a block of rows × width numbers.
func CopyRows(dst []complex64, dstStride int, src []complex64, srcStride, rows, width int) {
	if width == Lanes {
		for r := range rows {
			row := *Row(src, r*srcStride) // by way of a variable, the copy needs no call
			*Row(dst, r*dstStride) = row
		}
		return
	}
	for r := range rows {
		copy(dst[r*dstStride:][:width], src[r*srcStride:])
	}
}

// Transpose writes the rows × columns block src to dst as columns × rows. They must not overlap.
func Transpose(dst []complex64, dstStride int, src []complex64, srcStride, rows, columns int) {
	if rows == 0 || columns == 0 {
		return
	}
	_, _ = dst[(columns-1)*dstStride+rows-1], src[(rows-1)*srcStride+columns-1]
	doneRows, doneColumns := vectorPart(rows), vectorPart(columns)
	if doneRows > 0 && doneColumns > 0 {
		transposeAVX(&dst[0], &src[0], rows/4, columns/4, dstStride, srcStride)
	}
	firstRow := 0
	if doneColumns == columns {
		firstRow = doneRows
	}
	for r := firstRow; r < rows; r++ {
		first := 0
		if r < doneRows {
			first = doneColumns
		}
		for c := first; c < columns; c++ {
			dst[c*dstStride+r] = src[r*srcStride+c]
		}
	}
}

// Window holds Taps gridding weights, then zeros.
type Window = [Lanes]float32

// Spread adds value·across[x]·down[y] to the cells of grid, which must hold Taps rows of Lanes.
func Spread(grid []complex64, stride int, across, down *Window, value complex64) {
	_ = grid[(Taps-1)*stride+Lanes-1]
	if useAVX {
		spreadAVX(&grid[0], stride, across, down, value)
		return
	}
	for y, weight := range down[:Taps] {
		row, share := Row(grid, y*stride), Scaled(weight, value)
		for x := range Taps {
			row[x] += Scaled(across[x], share)
		}
	}
}

// Gather is the adjoint of Spread.
func Gather(grid []complex64, stride int, across, down *Window) complex64 {
	_ = grid[(Taps-1)*stride+Lanes-1]
	if useAVX {
		return complex(gatherAVX(&grid[0], stride, across, down))
	}
	var sum complex64
	for y, weight := range down[:Taps] {
		var rowSum complex64
		for x, cell := range Row(grid, y*stride)[:Taps] {
			rowSum += Scaled(across[x], cell)
		}
		sum += Scaled(weight, rowSum)
	}
	return sum
}
