// Package pq is a priority queue of indices. Unlike container/heap it allocates nothing for an item.
package pq

// Item is an index with its key. Ties go to the lower ID. Tag is the caller's.
type Item struct {
	Key     float64
	ID, Tag int32
}

// Before reports whether a leaves a queue before b.
func (a Item) Before(b Item) bool { return a.Key < b.Key || a.Key == b.Key && a.ID < b.ID }

// Queue is a binary heap with its least item at index 0.
type Queue []Item

// Push adds an item.
func (q *Queue) Push(item Item) {
	*q = append(*q, item)
	h, i := *q, len(*q)-1
	for ; i > 0 && item.Before(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = item
}

// Pop removes the least item.
func (q *Queue) Pop() Item {
	h := *q
	top, last := h[0], h[len(h)-1]
	*q = h[:len(h)-1]
	if len(h) > 1 {
		q.sink(0, last)
	}
	return top
}

// Fix restores the order after keys have changed.
func (q *Queue) Fix() {
	for i := len(*q)/2 - 1; i >= 0; i-- {
		q.sink(i, (*q)[i])
	}
}

func (q *Queue) sink(i int, item Item) {
	h := *q
	for child := 2*i + 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].Before(h[child]) {
			child++
		}
		if !h[child].Before(item) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = item
}
