package hdf5

import "encoding/binary"

// Ref points to the elements of one variable-length value.
type Ref struct {
	// Count is the number of elements.
	Count int64
	// Collection and Index name an object in the global heap.
	Collection, Index int64
}

// collection is the directory of one block of the global heap.
type collection []heapObject

type heapObject struct{ index, address, size int64 }

// heapHeadBytes is the size of the head of a collection, and of the head of each object in it.
const heapHeadBytes = 16

// RefBytes is the stored size of a variable-length value.
func (f *File) RefBytes() int { return 8 + f.offsetBytes }

// Ref decodes the variable-length value in the first RefBytes of stored.
func (f *File) Ref(stored []byte) Ref {
	return Ref{
		Count:      int64(binary.LittleEndian.Uint32(stored)),
		Collection: addressOf(stored[4 : 4+f.offsetBytes]),
		Index:      int64(binary.LittleEndian.Uint32(stored[4+f.offsetBytes:])),
	}
}

// ReadRef fills dst with the first bytes of a variable-length value. It allocates only on first
// meeting a collection that holds several values.
func (f *File) ReadRef(ref Ref, dst []byte) error {
	if len(dst) == 0 {
		return nil
	}
	object, err := f.locate(ref, dst)
	if err != nil {
		return err
	}
	if object.size < int64(len(dst)) {
		return damaged("a value has %d bytes, and should have %d", object.size, len(dst))
	}
	return f.readAt(dst, object.address)
}

func (f *File) locate(ref Ref, scratch []byte) (heapObject, error) {
	f.mu.RLock()
	objects, known := f.collections[ref.Collection]
	f.mu.RUnlock()
	// A large value comes first in a collection of its own, which is not worth a directory.
	if !known && len(scratch) >= 2*heapHeadBytes {
		if err := f.readAt(scratch[:2*heapHeadBytes], ref.Collection); err != nil {
			return heapObject{}, err
		}
		first := f.heapObject(scratch[heapHeadBytes:], ref.Collection+heapHeadBytes)
		if string(scratch[:4]) == "GCOL" && first.index == ref.Index {
			return first, nil
		}
	}
	if !known {
		var err error
		if objects, err = f.readCollection(ref.Collection); err != nil {
			return heapObject{}, err
		}
		f.mu.Lock()
		f.collections[ref.Collection] = objects
		f.mu.Unlock()
	}
	if i := ref.Index - 1; i >= 0 && i < int64(len(objects)) && objects[i].index == ref.Index {
		return objects[i], nil
	}
	for _, object := range objects {
		if object.index == ref.Index {
			return object, nil
		}
	}
	return heapObject{}, damaged("a value is missing from its heap")
}

func (f *File) heapObject(head []byte, address int64) heapObject {
	size := int64(min(little(head[8:8+f.lengthBytes]), uint64(f.size)))
	return heapObject{int64(binary.LittleEndian.Uint16(head)), address + heapHeadBytes, size}
}

func (f *File) readCollection(address int64) (objects collection, err error) {
	const windowBytes = 4096
	window, start := f.upTo(address, windowBytes), address
	window.expect("GCOL")
	window.skip(4)
	end := min(address+window.length(), f.size)
	for at := address + heapHeadBytes; at+heapHeadBytes <= end && window.err == nil && len(objects) < 1<<16; {
		if at+heapHeadBytes > start+int64(len(window.data)) {
			start, window.data = at, window.data[:min(int64(cap(window.data)), end-at)]
			window.fail(f.readAt(window.data, at))
			continue
		}
		object := f.heapObject(window.data[at-start:], at)
		if object.index == 0 { // the free space at the end
			break
		}
		objects = append(objects, object)
		at = object.address + (object.size+7)&^7
	}
	return objects, window.err
}
