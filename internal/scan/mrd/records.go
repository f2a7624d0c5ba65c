package mrd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"forge-studio/internal/rawbytes"
	"forge-studio/internal/scan"
	"forge-studio/internal/scan/hdf5"
)

// records streams the acquisitions of an ISMRMRD file.
type records struct {
	*container
	data      *hdf5.Dataset
	layout    *layout
	encodings []encoding
	// main is the encoding of the first imaging line.
	main int
}

func openRecords(c *container) (*scan.Scan, error) {
	data, err := c.group.Dataset("data")
	if err != nil {
		return nil, err
	}
	if data.Len() > scan.MaxRecords {
		return nil, fmt.Errorf("it claims %d records, and the limit is %d", data.Len(), scan.MaxRecords)
	}
	if data.Len() > c.hdf5.Size()/4 {
		return nil, fmt.Errorf("it claims %d records, which is more than the file can hold", data.Len())
	}
	r := &records{container: c, data: data}
	if r.layout, err = newLayout(data.Type); err != nil {
		return nil, err
	}
	doc, err := c.document("xml")
	if err != nil {
		return nil, err
	}
	r.encodings = doc.Encodings
	channels, dims := 0, 0
	err = r.each(context.Background(), 0, data.Len(), func(a *scan.Acquisition, encoding int) bool {
		if a.Channels > 0 {
			channels, dims, r.main = a.Channels, a.TrajectoryDims, encoding
		}
		return !a.Is(scan.Imaging)
	})
	if err != nil {
		return nil, err
	}
	if channels == 0 {
		return nil, errors.New("it is an ISMRMRD file whose records hold no samples, and we expected measured k-space")
	}
	h := c.header(doc, &r.encodings[r.main])
	h.Channels = channels
	h.Filled = h.Trajectory == "cartesian" && dims < 2 && scan.Fills(float64(data.Len()), r.encodings[r.main].lines())
	return &scan.Scan{Header: h, Source: r}, nil
}

// each calls visit with a range of records and the index of their encoding, while visit asks for more.
func (r *records) each(ctx context.Context, first, end int64, visit func(*scan.Acquisition, int) (more bool)) error {
	const batch = 128
	size := int64(r.data.Type.Size)
	block := make([]byte, batch*size)
	var a scan.Acquisition
	for n := first; n < end; n++ {
		slot := (n - first) % batch
		if slot == 0 {
			if err := cmp.Or(ctx.Err(), r.data.Read(n, block[:min(batch, end-n)*size])); err != nil {
				return err
			}
		}
		record := block[slot*size:][:size]
		if err := r.layout.decode(r.hdf5, record, &a); err != nil {
			return fmt.Errorf("record %d of the scan cannot be used: %w", n+1, err)
		}
		if !visit(&a, min(r.layout.encoding.integer(record), len(r.encodings)-1)) {
			break
		}
	}
	return nil
}

// Acquisitions reads on several cores: each head lies apart from the next, and costs a system call.
func (r *records) Acquisitions(ctx context.Context) ([]scan.Acquisition, error) {
	list := make([]scan.Acquisition, r.data.Len())
	var foreign atomic.Int64
	var wg sync.WaitGroup
	failures := make([]error, min(runtime.GOMAXPROCS(0), 8))
	panics := make(chan string, len(failures))
	for part := range failures {
		wg.Go(func() {
			defer func() {
				if value := recover(); value != nil {
					panics <- fmt.Sprint(value)
				}
			}()
			next, end := len(list)*part/len(failures), len(list)*(part+1)/len(failures)
			failures[part] = r.each(ctx, int64(next), int64(end), func(a *scan.Acquisition, encoding int) bool {
				if encoding != r.main && !r.adopt(a, &r.encodings[encoding]) {
					foreign.Add(1)
				}
				list[next] = *a
				next++
				return true
			})
		})
	}
	if wg.Wait(); len(panics) > 0 {
		panic(<-panics) // here, where the caller can recover
	}
	if err := cmp.Or(failures...); err != nil {
		return nil, err
	}
	if n := foreign.Load(); n > 0 {
		r.Warn("%d lines belong to another encoding than the first line, and are left out.", n)
	}
	return list, nil
}

// adopt fits a record of another encoding into the main one, or takes its role and reports false.
func (r *records) adopt(a *scan.Acquisition, own *encoding) bool {
	main := &r.encodings[r.main]
	switch {
	case a.Is(scan.Calibration):
		a.Role = scan.Calibration
		a.Line = scan.Recentre(a.Line, own.Line.centre(), main.Line.centre())
		a.Partition = scan.Recentre(a.Partition, own.Partition.centre(), main.Partition.centre())
	case a.Is(scan.Imaging):
		a.Role = 0
		return false
	}
	return true
}

func (r *records) ReadSamples(a *scan.Acquisition, dst []complex64) error {
	if err := scan.CheckLength(len(dst), a.Channels*a.Samples); err != nil {
		return err
	}
	return r.read(a.Location[0], a.Location[1], rawbytes.Of(dst))
}

func (r *records) ReadTrajectory(a *scan.Acquisition, dst []float32) error {
	if err := scan.CheckLength(len(dst), a.TrajectoryDims*a.Samples); err != nil {
		return err
	}
	return r.read(a.Location[2], a.Location[3], rawbytes.Of(dst))
}

func (r *records) read(collection, index int64, dst []byte) error {
	if err := r.hdf5.ReadRef(hdf5.Ref{Collection: collection, Index: index}, dst); err != nil {
		return fmt.Errorf("cannot read a line of the scan: %w", err)
	}
	return nil
}
