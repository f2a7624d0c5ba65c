package mrd

import (
	"context"
	"errors"
	"fmt"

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
	r := &records{container: c, data: data}
	if r.layout, err = newLayout(data.Type); err != nil {
		return nil, err
	}
	doc, err := c.document("xml")
	if err != nil {
		return nil, err
	}
	r.encodings = doc.Encodings
	channels := 0
	err = r.each(context.Background(), func(a *scan.Acquisition, encoding int) (bool, error) {
		if a.Channels > 0 {
			channels, r.main = a.Channels, encoding
		}
		return !a.Is(scan.Imaging), nil
	})
	if err != nil {
		return nil, err
	}
	if channels == 0 {
		return nil, errors.New("it is an ISMRMRD file whose records hold no samples, and we expected measured k-space")
	}
	h := c.header(doc, &r.encodings[r.main])
	h.Channels = channels
	return &scan.Scan{Header: h, Source: r}, nil
}

// each calls visit with every record and the index of its encoding, while visit asks for more.
func (r *records) each(ctx context.Context, visit func(*scan.Acquisition, int) (more bool, err error)) error {
	const batch = 128
	size, count := int64(r.data.Type.Size), r.data.Len()
	block := make([]byte, batch*size)
	var a scan.Acquisition
	for n := range count {
		if n%batch == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := r.data.Read(n, block[:min(batch, count-n)*size]); err != nil {
				return err
			}
		}
		record := block[n%batch*size:][:size]
		if err := r.layout.decode(r.hdf5, record, &a); err != nil {
			return fmt.Errorf("record %d of the scan cannot be used: %w", n+1, err)
		}
		if more, err := visit(&a, min(r.layout.encoding.integer(record), len(r.encodings)-1)); !more || err != nil {
			return err
		}
	}
	return nil
}

func (r *records) Acquisitions(ctx context.Context) ([]scan.Acquisition, error) {
	list := make([]scan.Acquisition, 0, min(r.data.Len(), 1<<18))
	main, foreign := &r.encodings[r.main], 0
	err := r.each(ctx, func(a *scan.Acquisition, encoding int) (_ bool, err error) {
		if own := &r.encodings[encoding]; own != main && a.Is(scan.Calibration) {
			a.Role = scan.Calibration
			a.Line = scan.Recentre(a.Line, own.Line.centre(), main.Line.centre())
			a.Partition = scan.Recentre(a.Partition, own.Partition.centre(), main.Partition.centre())
		} else if own != main && a.Is(scan.Imaging) {
			a.Role = 0
			foreign++
		}
		list, err = scan.Append(list, a)
		return true, err
	})
	if err != nil {
		return nil, err
	}
	if foreign > 0 {
		r.Warn("%d lines belong to another encoding than the first line, and are left out.", foreign)
	}
	return list, nil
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
