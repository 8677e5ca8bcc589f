package resequence

// anyChoice picks one of an operation's choices, and leans to the quick ones.
func (w *walker) anyChoice(v int32) int32 {
	options, all := w.options[v], w.Ops[v].Choices
	rank := w.thread.Below(len(options))
	if all[options[0].choices[0]].Minutes < all[options[rank].choices[0]].Minutes && w.thread.Below(3) > 0 {
		rank = w.thread.Below(rank + 1)
	}
	return w.choiceAmong(v, options[rank].choices)
}

// choiceAmong picks one of some choices on a machine. A slower one costs that machine time, so it is rare.
func (w *walker) choiceAmong(v int32, choices []int32) int32 {
	all := w.Ops[v].Choices
	rank := w.thread.Below(len(choices))
	for all[choices[0]].Minutes < all[choices[rank]].Minutes && w.thread.Below(4) > 0 {
		rank = w.thread.Below(rank)
	}
	return choices[rank]
}

// choiceOn is a choice of an operation on a machine, or none. On its own machine that is the one it has.
func (w *walker) choiceOn(v, machine int32) int32 {
	if int(v) >= w.Movable {
		return none
	}
	if w.Machine(v) == machine {
		return w.At(v).Choice
	}
	for i, o := range w.options[v] {
		if o.machine == machine {
			w.Work += i
			return w.choiceAmong(v, o.choices)
		}
	}
	return none
}

// restaff gives an operation other people or tools where it is. Whoever had them then may take its old ones.
func (w *walker) restaff(v int32) bool {
	choice := w.otherStaff(v, func(int32) bool { return true })
	if choice == none || w.Slots(v) < 2 {
		return false
	}
	old := w.SequenceOf(v, w.Slots(v)-1)
	if !w.Move(v, choice, w.At(v).Load, w.Place(v)) {
		return false
	}
	for _, turns := range [2]int{-1, 1} {
		u := w.Step(v, w.Slots(v)-1, turns)
		if u == v || int(u) >= w.Movable || w.At(u).End <= w.At(v).Begin || w.At(v).End <= w.At(u).Begin {
			continue
		}
		anyone := w.thread.Below(2) == 0
		other := w.otherStaff(u, func(k int32) bool { return anyone || w.Ops[u].Choices[k].Mode.Takes(old) })
		if other != none && !w.Move(u, other, w.At(u).Load, w.Place(u)) {
			return false
		}
	}
	return true
}

// otherStaff picks another choice that suits on an operation's machine, or none.
func (w *walker) otherStaff(v int32, suits func(choice int32) bool) int32 {
	const tries = 8
	for _, o := range w.options[v] {
		for i := 0; o.machine == w.Machine(v) && len(o.choices) > 1 && i < tries; i++ {
			w.Work += 10
			if k := w.choiceAmong(v, o.choices); k != w.At(v).Choice && suits(k) {
				return k
			}
		}
	}
	return none
}
