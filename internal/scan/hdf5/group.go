package hdf5

import (
	"fmt"
	"maps"
	"slices"
)

// Group is the list of an object's members.
type Group struct {
	file *File
	// links holds the address of each member, or undefined for a soft or external link.
	links map[string]int64
}

// Group lists the members of o. What is not a group has none.
func (o *Object) Group() (*Group, error) {
	g := &Group{file: o.file, links: map[string]int64{}}
	if c := o.open(msgSymbolTable); c != nil {
		return g, g.readSymbolTable(c.address(), c.address())
	}
	for _, m := range o.messages {
		if m.kind == msgLink {
			if err := g.readLink(m.body); err != nil {
				return nil, err
			}
		}
	}
	if c := o.open(msgLinkInfo); c != nil {
		c.skip(1)
		if c.u8()&1 != 0 {
			c.skip(8) // creation order
		}
		if heap, index := c.address(), c.address(); heap != undefined {
			return g, g.readDense(heap, index)
		}
		return g, c.err
	}
	return g, nil
}

// Names lists the members in the order of their names.
func (g *Group) Names() []string { return slices.Sorted(maps.Keys(g.links)) }

// Has reports whether there is a member of that name.
func (g *Group) Has(name string) bool {
	_, ok := g.links[name]
	return ok
}

// Member opens a member.
func (g *Group) Member(name string) (*Object, error) {
	address, ok := g.links[name]
	if !ok {
		return nil, fmt.Errorf("it has no member named %q", name)
	}
	if address == undefined {
		return nil, unsupported("%q is a soft or external link", name)
	}
	return g.file.object(address)
}

// Dataset opens a member that holds values.
func (g *Group) Dataset(name string) (*Dataset, error) {
	o, err := g.Member(name)
	if err != nil {
		return nil, err
	}
	if !o.IsDataset() {
		return nil, fmt.Errorf("its member %q is not a dataset", name)
	}
	return o.dataset()
}

func (g *Group) readSymbolTable(tree, heap int64) error {
	f, walk := g.file, &visits{}
	c := f.upTo(heap, 32)
	c.expect("HEAP")
	c.skip(4)
	size := c.length()
	c.length()
	names := f.block(c.address(), size)
	if names.fail(c.err); names.err != nil {
		return names.err
	}
	nameBytes := 0
	return f.walkTree1(walk, tree, f.lengthBytes, 0, func(_ []byte, node int64) error {
		head := f.block(node, 8)
		head.expect("SNOD")
		head.skip(2)
		count := head.u16()
		c := f.visit(walk, node+8, int64(count*(f.lengthBytes+f.offsetBytes+24)))
		c.fail(head.err)
		for ; count > 0 && c.err == nil; count-- {
			names.at = int(min(c.length(), size))
			name := names.name(1)
			g.links[name] = c.address()
			c.skip(24)
			c.fail(names.err)
			if nameBytes += len(name); nameBytes > len(names.data) {
				c.fail(damaged("the names of a group overlap"))
			}
		}
		return c.err
	})
}

func (g *Group) readLink(body []byte) error {
	c := g.file.cursor(body)
	c.skip(1)
	flags, hard := c.u8(), true
	if flags&0x08 != 0 {
		hard = c.u8() == 0
	}
	if flags&0x04 != 0 {
		c.skip(8) // creation order
	}
	if flags&0x10 != 0 {
		c.skip(1) // character set
	}
	name := string(c.take(int(c.number(1 << (flags & 3)))))
	g.links[name] = undefined
	if hard {
		g.links[name] = c.address()
	}
	return c.err
}

// readDense reads links that lie in a fractal heap, under an index by the hash of their names.
func (g *Group) readDense(heapAddress, index int64) error {
	heap, err := g.file.fractalHeap(heapAddress)
	if err != nil {
		return err
	}
	return g.file.walkTree2(index, func(record *cursor) error {
		record.skip(4)
		body, err := heap.object(record)
		if err != nil {
			return err
		}
		return g.readLink(body)
	})
}
