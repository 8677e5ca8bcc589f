package model

// Topological returns the tasks so that each comes after those that feed it and after the
// earlier lots of its cast, and otherwise as close to the order of their indices as can be.
// It reports false if the links form a cycle.
func Topological(p *Problem) ([]int, bool) {
	before := make([][]int, len(p.Tasks))
	lastOfCast := map[int]int{}
	for i := range p.Tasks {
		if cast := p.Tasks[i].Cast; cast > 0 {
			if last, ok := lastOfCast[cast]; ok {
				before[i] = append(before[i], last)
			}
			lastOfCast[cast] = i
		}
	}
	for _, l := range p.Links {
		if l.From != None && l.To != None {
			before[l.To] = append(before[l.To], l.From)
		}
	}
	return Sorted(before, nil)
}

// Sorted returns the nodes in the wished order (nil: by index), each preceded by those that must
// come before it. It reports false if they form a cycle.
func Sorted(before [][]int, wished []int) ([]int, bool) {
	const open, closed = 1, 2
	state := make([]uint8, len(before))
	order := make([]int, 0, len(before))
	acyclic := true
	var visit func(int)
	visit = func(n int) {
		if state[n] != 0 {
			acyclic = acyclic && state[n] == closed
			return
		}
		state[n] = open
		for _, b := range before[n] {
			visit(b)
		}
		state[n] = closed
		order = append(order, n)
	}
	for _, n := range wished {
		visit(n)
	}
	if wished == nil {
		for n := range before {
			visit(n)
		}
	}
	return order, acyclic
}
