package model

// Partition is a set of indices in disjoint groups, which can be joined.
type Partition []int

// NewPartition returns n indices, each in a group of its own.
func NewPartition(n int) Partition { return Indices(n) }

// Root is the lowest index in the group of i.
func (p Partition) Root(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// Join makes one group of those of a and b.
func (p Partition) Join(a, b int) {
	a, b = p.Root(a), p.Root(b)
	p[max(a, b)] = min(a, b)
}
