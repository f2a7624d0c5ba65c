package hdf5

import (
	"bytes"
	"errors"
)

// MaxInflation is the most that deflate can expand its input. No dataset may claim more bytes than
// this many times the file's.
const MaxInflation = 1032

// Dataset is an array of elements, last axis fastest. It is safe for concurrent use.
type Dataset struct {
	Shape []int64
	Type  *Type

	file     *File
	count    int64
	maxShape []int64
	// fill is the element that stands for what was never written; nil means zeros.
	fill []byte
	// The elements lie in compact, in chunks, or else in one run at address.
	compact []byte
	chunks  *chunks
	address int64
}

// unlimited is the maximum size of an axis that can grow without bound.
const unlimited = -1

func (o *Object) dataset() (*Dataset, error) {
	if o.find(msgExternal) != nil {
		return nil, unsupported("a dataset that is stored in other files")
	}
	space, datatype := o.open(msgDataspace), o.open(msgDatatype)
	if space == nil || datatype == nil {
		return nil, damaged("a dataset has no shape or no type")
	}
	d := &Dataset{file: o.file, Type: readType(datatype, 0)}
	d.readShape(space)
	if space.fail(datatype.err); space.err != nil {
		return nil, space.err
	}
	if size, ok := product(d.count, int64(d.Type.Size)); !ok || size/MaxInflation > o.file.size {
		return nil, damaged("a dataset claims more values than the file can hold")
	}
	if c := o.open(msgFillValue); c != nil {
		d.readFill(c)
	}
	layout := o.open(msgLayout)
	d.readLayout(layout)
	if c := o.open(msgFilters); c != nil && d.chunks != nil {
		d.chunks.filters = readFilters(c)
		layout.fail(c.err)
	}
	return d, layout.err
}

func (d *Dataset) readShape(c *cursor) {
	version, rank, flags, kind := c.u8(), c.u8(), c.u8(), c.u8()
	if version == 1 {
		c.skip(4)
	}
	for range rank {
		d.Shape = append(d.Shape, c.length())
	}
	for _, size := range d.Shape {
		if flags&1 != 0 {
			size = addressOf(c.take(c.file.lengthBytes))
		}
		d.maxShape = append(d.maxShape, size)
	}
	var ok bool
	if d.count, ok = product(d.Shape...); !ok || rank > maxDepth {
		c.fail(damaged("a dataset has an impossible shape"))
	}
	if version > 1 && kind == 2 { // the null dataspace
		d.count = 0
	}
}

func (d *Dataset) readFill(c *cursor) {
	version := c.u8()
	if version < 3 {
		c.skip(2)
	}
	if flags := c.u8(); (version < 3 && flags != 0) || flags&0x20 != 0 {
		if value := c.take(int(c.u32())); len(value) == d.Type.Size {
			d.fill = value
		}
	}
}

func (d *Dataset) readLayout(c *cursor) {
	version, class := c.u8(), c.u8()
	switch {
	case version < 3 || version > 4:
		c.fail(unsupported("data layout version %d", version))
	case class == 0:
		if d.compact = c.take(c.u16()); int64(len(d.compact)) < d.count*int64(d.Type.Size) {
			c.fail(damaged("a dataset is shorter than its shape"))
		}
	case class == 1:
		if d.address = c.address(); d.address != undefined && !d.file.holds(d.address, d.count*int64(d.Type.Size)) {
			c.fail(damaged("a dataset reaches past the end"))
		}
	case class == 2:
		d.chunks = readChunkLayout(c, d, version)
	default:
		c.fail(unsupported("a virtual dataset"))
	}
}

// Len is the number of elements.
func (d *Dataset) Len() int64 { return d.count }

// Read fills dst with whole elements as they are stored, from the one at first.
func (d *Dataset) Read(first int64, dst []byte) error {
	size := int64(d.Type.Size)
	if first < 0 || int64(len(dst))%size != 0 || int64(len(dst))/size > d.count-first {
		return errors.New("a read goes past the end of a dataset")
	}
	switch {
	case len(dst) == 0:
	case d.compact != nil:
		copy(dst, d.compact[first*size:])
	case d.chunks != nil:
		return d.chunks.read(first, dst)
	case d.address == undefined:
		d.unwritten(dst)
	default:
		return d.file.readAt(dst, d.address+first*size)
	}
	return nil
}

func (d *Dataset) unwritten(dst []byte) {
	clear(dst)
	for d.fill != nil && len(dst) > 0 {
		dst = dst[copy(dst, d.fill):]
	}
}

// Text returns the first string of a dataset, of fixed or variable length, or its bytes as a string.
func (d *Dataset) Text() ([]byte, error) {
	size := int64(d.Type.Size)
	if size == 1 {
		size = d.count
	} else if d.Type.Class != String && d.Type.Class != VariableLength {
		return nil, errors.New("it has numbers where we expected text")
	}
	if size > maxBlockBytes {
		return nil, damaged("a text claims %d bytes", size)
	}
	text := make([]byte, size)
	if err := d.Read(0, text); err != nil {
		return nil, err
	}
	if d.Type.Class == VariableLength {
		ref := d.file.Ref(text)
		if ref.Count > min(d.file.size, maxBlockBytes) {
			return nil, damaged("a text claims %d bytes", ref.Count)
		}
		text = make([]byte, ref.Count)
		if err := d.file.ReadRef(ref, text); err != nil {
			return nil, err
		}
	}
	return bytes.TrimRight(text, "\x00 "), nil
}
