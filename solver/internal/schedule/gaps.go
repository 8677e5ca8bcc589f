package schedule

// Gap is a place where an operation could go, with an estimate from heads and tails of what that does.
type Gap struct {
	Choice, Place int32
	// Overrun is the most working minutes by which anything would pass its latest time. It is negative if there is slack.
	Overrun int32
	// Added is the change in the machine's minutes of setup and run.
	Added int32
}

// mostSlots is how many of an operation's sequences an estimate looks at.
const mostSlots = 12

// GapScan walks through the gaps for an operation in one choice. Each differs from the last in a
// neighbour on some machine or tool. Pools are left to the exact timing.
type GapScan struct {
	s                *Schedule
	v, choice        int32
	ready, latestEnd int32
	// lowest and highest are the places between the operation's inputs and what it feeds.
	lowest, highest int32
	// before has the slot before the gap in each sequence.
	before [mostSlots]int32
	count  int
	done   bool
}

// ScanGaps starts a scan at about a time, given the operation's Window.
func (s *Schedule) ScanGaps(g *GapScan, v, choice, from, ready, latestEnd int32) {
	op := &s.Ops[v]
	*g = GapScan{s: s, v: v, choice: choice, ready: ready, latestEnd: latestEnd, highest: int32(len(s.Order))}
	for _, in := range op.In {
		if in.Op != None {
			g.lowest = max(g.lowest, s.nodes[in.Op].place+1)
		}
	}
	for _, w := range op.Out {
		g.highest = min(g.highest, s.nodes[w].place)
	}
	place := min(s.PlaceAt(from), g.highest)
	for _, u := range op.Choices[choice].Mode.uses {
		g.add(u.sequence, place)
	}
	if op.group != None {
		g.add(op.group, place)
	}
}

func (g *GapScan) add(sequence, place int32) {
	s := g.s
	if g.count == mostSlots || s.Sequences[sequence].Units > 1 {
		return
	}
	at := s.slotBefore(sequence, max(place, g.lowest))
	// The gap before the operation that is under way then is worth a look too.
	for s.slots[at].op == g.v {
		at = s.slots[at].prev
	}
	g.before[g.count] = at
	g.count++
}

func (g *GapScan) after(i int) int32 {
	slots := g.s.slots
	next := slots[g.before[i]].next
	for slots[next].op == g.v {
		next = slots[next].next
	}
	return next
}

// Next estimates the next gap other than the operation's own, and reports false when there is none.
func (g *GapScan) Next() (gap Gap, ok bool) {
	for !g.done {
		gap, own := g.estimate()
		g.advance()
		if !own {
			return gap, true
		}
	}
	return gap, false
}

func (g *GapScan) estimate() (gap Gap, own bool) {
	s, n := g.s, &g.s.nodes[g.v]
	c := &s.Ops[g.v].Choices[g.choice]
	family := s.slots[g.before[0]].passed.family
	setup := c.Mode.SetupAfter(family)
	free, latestEnd, low, high := int32(0), g.latestEnd, g.lowest, g.highest
	gap = Gap{Choice: g.choice, Added: setup + c.Minutes}
	for i := range g.count {
		before := &s.slots[g.before[i]]
		free = max(free, before.passed.free)
		if before.op != None {
			low = max(low, s.nodes[before.op].place+1)
		}
		w := s.slots[g.after(i)].op
		if w == None {
			continue
		}
		next := &s.nodes[w]
		high = min(high, next.place)
		nextSetup := next.Setup
		if i == 0 && next.mode.machine == c.Machine {
			nextSetup = next.mode.SetupAfter(c.Mode.Family)
			gap.Added += nextSetup - next.mode.SetupAfter(family)
		}
		latestEnd = min(latestEnd, next.latestStart-nextSetup)
	}
	_, start, end := c.Mode.Hours.Earliest(int(free), int(g.ready), int(setup), int(c.Minutes), c.Mode.Source.NoPause)
	gap.Overrun = clamp(c.Mode.Hours.Run.Between(int(latestEnd), end))
	gap.Place = max(low, min(high, n.place))
	if c.Mode.poolUnits > 0 {
		gap.Place = max(low, min(high, s.PlaceAt(int32(start))))
	}
	s.Work += 20 + 8*g.count
	return gap, g.choice == n.Choice && low <= n.place && n.place <= high
}

// advance passes the first operation that follows the gap in any sequence.
func (g *GapScan) advance() {
	s := g.s
	first, place := int32(None), g.highest
	for i := range g.count {
		if w := s.slots[g.after(i)].op; w != None && s.nodes[w].place < place {
			first, place = w, s.nodes[w].place
		}
	}
	g.done = first == None
	for i := 0; i < g.count && !g.done; i++ {
		if next := g.after(i); s.slots[next].op == first {
			g.before[i] = next
		}
	}
}
