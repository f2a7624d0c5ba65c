package hdf5

// The header messages that we read.
const (
	msgDataspace    = 0x01
	msgLinkInfo     = 0x02
	msgDatatype     = 0x03
	msgFillValue    = 0x05
	msgLink         = 0x06
	msgExternal     = 0x07
	msgLayout       = 0x08
	msgFilters      = 0x0b
	msgContinuation = 0x10
	msgSymbolTable  = 0x11
)

// Object is a group, a dataset or a named datatype.
type Object struct {
	file     *File
	messages []message
}

type message struct {
	kind   int
	shared bool
	body   []byte
}

// headerFormat is what the blocks of one object header have in common.
type headerFormat struct {
	version2, ordered bool
}

func (f *File) object(address int64) (*Object, error) {
	format, prefix, size, err := f.headerPrefix(address)
	if err != nil {
		return nil, err
	}
	o, walk := &Object{file: f}, &visits{}
	first := f.visit(walk, address, int64(prefix)+size)
	first.skip(prefix)
	if err := o.readMessages(first, format); err != nil {
		return nil, err
	}
	for i := 0; i < len(o.messages); i++ {
		if o.messages[i].kind != msgContinuation {
			continue
		}
		pointer := f.cursor(o.messages[i].body)
		next := f.visit(walk, pointer.address(), pointer.length())
		if format.version2 {
			next.expect("OCHK")
		}
		if err := o.readMessages(next, format); err != nil {
			return nil, err
		}
	}
	return o, nil
}

// headerPrefix returns the bytes before the first message, and those of the first block after them.
func (f *File) headerPrefix(address int64) (format headerFormat, prefix int, size int64, err error) {
	c := f.upTo(address, 40)
	if len(c.data) > 0 && c.data[0] == 1 {
		c.skip(8)
		size = c.u32()
		return format, 16, size, c.err
	}
	c.expect("OHDR")
	if version := c.u8(); version != 2 {
		c.fail(unsupported("object header version %d", version))
	}
	flags := c.u8()
	if flags&0x20 != 0 {
		c.skip(16) // times
	}
	if flags&0x10 != 0 {
		c.skip(4) // attribute limits
	}
	size = c.number(1<<(flags&3)) + 4
	return headerFormat{version2: true, ordered: flags&0x04 != 0}, c.at, size, c.err
}

func (o *Object) readMessages(c *cursor, format headerFormat) error {
	kindBytes, padding, trailer := 2, 3, 0
	if format.version2 {
		kindBytes, padding, trailer = 1, 0, 4
	}
	if format.ordered {
		padding = 2
	}
	for c.err == nil && c.left()-trailer >= kindBytes+3+padding {
		kind, size, flags := c.number(kindBytes), c.u16(), c.u8()
		c.skip(padding)
		if body := c.take(size); kind != 0 {
			o.messages = append(o.messages, message{int(kind), flags&2 != 0, body})
		}
	}
	if format.version2 {
		c.skip(c.left() - trailer)
		c.verify("object header")
	}
	return c.err
}

func (o *Object) find(kind int) *message {
	for i := range o.messages {
		if o.messages[i].kind == kind {
			return &o.messages[i]
		}
	}
	return nil
}

// open returns the body of a message, which may lie in another object, or nil where there is none.
func (o *Object) open(kind int) *cursor {
	m := o.find(kind)
	if m == nil {
		return nil
	}
	c := o.file.cursor(m.body)
	if !m.shared {
		return c
	}
	switch version, place := c.u8(), c.u8(); {
	case version == 1:
		c.skip(6 + o.file.lengthBytes)
	case version == 3 && place == 1:
		c.fail(unsupported("a table of shared header messages"))
		return c
	}
	owner, err := o.file.object(c.address())
	if err != nil {
		c.fail(err)
		return c
	}
	if m = owner.find(kind); m == nil || m.shared {
		c.fail(damaged("a shared message is missing"))
		return c
	}
	return o.file.cursor(m.body)
}

// IsGroup reports whether the object holds others.
func (o *Object) IsGroup() bool { return o.find(msgSymbolTable) != nil || o.find(msgLinkInfo) != nil }

// IsDataset reports whether the object holds values.
func (o *Object) IsDataset() bool { return o.find(msgLayout) != nil }
