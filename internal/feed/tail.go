package feed

// tail keeps the last items of a long run, and knows which of them the page has yet to get.
type tail[T any] struct {
	items  []T
	count  int // all that were ever added
	unsent int
}

func (t *tail[T]) add(item T) {
	t.items = append(t.items, item)
	t.count++
	t.unsent++
}

func (t *tail[T]) dropOldest() T {
	var zero T
	oldest := t.items[0]
	t.items[0] = zero
	t.items = t.items[1:]
	t.unsent = min(t.unsent, len(t.items))
	return oldest
}

// take returns the oldest unsent items whose JSON fits in room, and takes their size off room.
func (t *tail[T]) take(room *int) []T {
	var taken []T
	for ; t.unsent > 0; t.unsent-- {
		item := t.items[len(t.items)-t.unsent]
		size := jsonSize(item) + 1
		if size > *room {
			break
		}
		*room -= size
		taken = append(taken, item)
	}
	return taken
}
