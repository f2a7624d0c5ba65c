package hdf5

// walkTree1 calls leaf with the key and the address of each entry of a version 1 B-tree.
func (f *File) walkTree1(walk *visits, address int64, keyBytes, depth int, leaf func(key []byte, child int64) error) error {
	if depth > maxDepth {
		return damaged("a tree is too deep")
	}
	head := f.block(address, 8)
	head.expect("TREE")
	head.skip(1)
	level, count := head.u8(), head.u16()
	if head.err != nil {
		return head.err
	}
	c := f.visit(walk, address+8+2*int64(f.offsetBytes), int64(count*(keyBytes+f.offsetBytes)))
	for ; count > 0 && c.err == nil; count-- {
		if key, child := c.take(keyBytes), c.address(); level == 0 {
			c.fail(leaf(key, child))
		} else {
			c.fail(f.walkTree1(walk, child, keyBytes, depth+1, leaf))
		}
	}
	return c.err
}

// tree2 is a version 2 B-tree.
type tree2 struct {
	file        *File
	recordBytes int
	// countBytes is the width of a child's count of records, and totalBytes, by depth, that of its
	// count of all records below it.
	countBytes int
	totalBytes []int
	walk       visits
	record     func(*cursor) error
}

// walkTree2 calls record for each record of a version 2 B-tree, in no set order.
func (f *File) walkTree2(address int64, record func(*cursor) error) error {
	const overhead = 10 // magic, version, type and checksum
	c := f.upTo(address, 40)
	c.expect("BTHD")
	c.skip(2)
	nodeBytes, recordBytes, depth := c.u32(), int64(c.u16()), c.u16()
	c.skip(2)
	root, count := c.address(), c.u16()
	c.length()
	c.verify("B-tree")
	if recordBytes == 0 || depth > maxDepth {
		c.fail(damaged("a tree has an impossible shape"))
	}
	if c.err != nil || root == undefined {
		return c.err
	}
	total := (nodeBytes - overhead) / recordBytes
	t := &tree2{file: f, recordBytes: int(recordBytes), countBytes: bytesFor(total), totalBytes: []int{0}, record: record}
	for d := range depth {
		pointer := int64(f.offsetBytes + t.countBytes + t.totalBytes[d])
		most := (nodeBytes - overhead - pointer) / (recordBytes + pointer)
		total = (most+1)*total + most
		t.totalBytes = append(t.totalBytes, bytesFor(total))
	}
	return t.node(root, int64(count), depth)
}

func (t *tree2) node(address, count int64, depth int) error {
	magic, pointerBytes := "BTLF", 0
	if depth > 0 {
		magic, pointerBytes = "BTIN", t.file.offsetBytes+t.countBytes+t.totalBytes[depth-1]
	}
	if count > maxBlockBytes {
		return damaged("a tree has an impossible shape")
	}
	c := t.file.visit(&t.walk, address, 10+count*int64(t.recordBytes)+(count+1)*int64(pointerBytes))
	c.expect(magic)
	c.skip(2)
	records := t.file.cursor(c.take(int(count) * t.recordBytes))
	children := t.file.cursor(c.take(int(count+1) * pointerBytes))
	c.verify("B-tree")
	for c.err == nil && records.left() > 0 {
		c.fail(t.record(t.file.cursor(records.take(t.recordBytes))))
	}
	for c.err == nil && children.left() > 0 {
		c.fail(t.node(children.address(), children.number(t.countBytes), depth-1))
		children.skip(t.totalBytes[depth-1])
	}
	return c.err
}
