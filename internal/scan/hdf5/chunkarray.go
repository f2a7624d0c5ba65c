package hdf5

// chunkArray reads the fixed and the extensible array, which both keep entries in data blocks
// that are cut into pages once they are large.
type chunkArray struct {
	*chunkIndex
	entryBytes  int
	pageEntries int64
}

func (x *chunkIndex) readFixedArray() error {
	f := x.file
	c := f.upTo(x.address, 32)
	c.expect("FAHD")
	c.skip(2)
	a := chunkArray{x, c.u8(), 1 << min(c.u8(), 32)}
	count, address := c.length(), c.address()
	if c.verify("chunk index"); count > f.size*MaxInflation {
		c.fail(damaged("a chunk index is larger than the file"))
	}
	if c.err != nil || address == undefined {
		return c.err
	}
	prefix, pages := int64(6+f.offsetBytes), a.pages(count)
	if pages == 0 {
		return a.readBlock(address, "FADB", prefix, 0, count)
	}
	c = f.visit(&x.walk, address, prefix+(pages+7)/8+4)
	c.expect("FADB")
	c.skip(2 + f.offsetBytes)
	written := c.take(int(pages+7) / 8)
	if c.verify("chunk index"); c.err != nil {
		return c.err
	}
	return a.readPages(address+int64(len(c.data)), 0, count, written, 0)
}

// readExtensibleArray walks the index block, which holds the first entries and then points to
// super blocks of ever more and larger data blocks. It stands in for the first few super blocks.
func (x *chunkIndex) readExtensibleArray() error {
	f := x.file
	c := f.upTo(x.address, 80)
	c.expect("EAHD")
	c.skip(2)
	entryBytes, indexBits, own, minEntries, minBlocks := c.u8(), c.u8(), int64(c.u8()), int64(c.u8()), c.u8()
	a := chunkArray{x, entryBytes, 1 << min(c.u8(), 32)}
	c.skip(6 * f.lengthBytes)
	address := c.address()
	c.verify("chunk index")
	supers, inline := 1+indexBits-log2(minEntries), 2*log2(int64(minBlocks))
	if indexBits > 48 || minEntries == 0 || minBlocks == 0 || inline > supers {
		c.fail(damaged("a chunk index has an impossible shape"))
	}
	if c.err != nil || address == undefined {
		return c.err
	}
	pointerBytes := (2*(minBlocks-1) + supers - inline) * f.offsetBytes
	c = f.visit(&x.walk, address, int64(10+f.offsetBytes+int(own)*entryBytes+pointerBytes))
	c.expect("EAIB")
	c.skip(2 + f.offsetBytes)
	a.readEntries(c, 0, own)
	pointers := f.cursor(c.take(pointerBytes))
	c.verify("chunk index")

	prefix, first := int64(6+f.offsetBytes+(indexBits+7)/8), own
	for s := 0; s < supers && c.err == nil; s++ {
		blocks, entries := int64(1)<<(s/2), minEntries<<((s+1)/2)
		if s < inline {
			c.fail(a.readDataBlocks(pointers, nil, prefix, first, blocks, entries))
		} else if address := pointers.address(); address != undefined {
			bitmapBytes := blocks * ((a.pages(entries) + 7) / 8)
			super := f.visit(&x.walk, address, prefix+bitmapBytes+blocks*int64(f.offsetBytes)+4)
			super.expect("EASB")
			super.skip(int(prefix) - 4)
			written := super.take(int(bitmapBytes))
			list := f.cursor(super.take(int(blocks) * f.offsetBytes))
			if super.verify("chunk index"); super.err != nil {
				return super.err
			}
			c.fail(a.readDataBlocks(list, written, prefix, first, blocks, entries))
		}
		first += blocks * entries
	}
	return c.err
}

func (a chunkArray) readDataBlocks(list *cursor, written []byte, prefix, first, blocks, entries int64) error {
	pages := a.pages(entries)
	for b := int64(0); b < blocks && list.err == nil; b++ {
		switch address := list.address(); {
		case address == undefined:
		case pages == 0:
			list.fail(a.readBlock(address, "EADB", prefix, first+b*entries, entries))
		default:
			list.fail(a.readPages(address+prefix+4, first+b*entries, entries, written, b*pages))
		}
	}
	return list.err
}

// pages is 0 for a data block that is not cut into pages.
func (a chunkArray) pages(entries int64) int64 {
	if entries <= a.pageEntries {
		return 0
	}
	return (entries + a.pageEntries - 1) / a.pageEntries
}

// readPages reads the pages that a bitmap marks as written, from its bit firstBit on.
func (a chunkArray) readPages(address, first, count int64, written []byte, firstBit int64) error {
	for page := range a.pages(count) {
		bit, done := firstBit+page, page*a.pageEntries
		if bit/8 >= int64(len(written)) {
			return damaged("a chunk index has an impossible shape")
		}
		if written[bit/8]&(0x80>>(bit%8)) == 0 {
			continue
		}
		if err := a.readBlock(address+done*int64(a.entryBytes)+4*page, "", 0, first+done, min(a.pageEntries, count-done)); err != nil {
			return err
		}
	}
	return nil
}

func (a chunkArray) readBlock(address int64, magic string, prefix, first, count int64) error {
	c := a.file.visit(&a.walk, address, prefix+count*int64(a.entryBytes)+4)
	c.expect(magic)
	c.skip(int(prefix) - len(magic))
	a.readEntries(c, first, count)
	c.verify("chunk index")
	return c.err
}

func (a chunkArray) readEntries(c *cursor, first, count int64) {
	for i := int64(0); i < count && c.err == nil; i++ {
		a.addNumbered(first+i, a.entry(c, a.entryBytes))
	}
}
