package reinsert

// time works out steps, heads and tails. It reports false if the layout deadlocks.
func (g *graph) time() bool {
	ops := g.connect()
	g.steps = append(g.steps[:0], step{})
	nodes := g.nodes
	for job, placed := range g.placed {
		if placed {
			g.arrive(g.jobs[job][0])
		}
	}
	for i := 0; i < len(g.queue); i++ {
		v := g.queue[i]
		n := &nodes[v]
		if n.last == 0 {
			from, lag := int32(0), n.gateLag
			if n.gate != none {
				from = nodes[n.gate].last
			}
			n.first = g.addStep(v, from, lag)
			n.last = n.first
		}
		for _, w := range &n.frees {
			if w != none && nodes[w].last == 0 {
				if nodes[w].waiting &^= forGate; nodes[w].waiting == 0 {
					g.queue = append(g.queue, w)
				}
			}
		}
		if n.after != none {
			g.arrive(n.after)
		}
	}
	if len(g.queue) < ops {
		return false
	}
	g.timeTails()
	return true
}

// What a node can be waiting for.
const (
	forJob = 1 << iota
	forGate
)

// connect sets the gates from the sequences, and counts the operations.
func (g *graph) connect() int {
	nodes, count := g.nodes, 0
	for v := range nodes {
		nodes[v].frees = [2]int32{none, none}
	}
	for m, ops := range g.sequences {
		count += len(ops)
		before := int32(none)
		for _, v := range ops {
			n := &nodes[v]
			n.last, n.waiting, n.gate, n.gateLag = 0, forJob, none, g.shop.Free[m]
			if before != none {
				b := &nodes[before]
				n.waiting, n.gate, n.gateLag = forJob|forGate, b.exit, b.hold
				if b.exit == before {
					b.frees[1] = v
				} else {
					nodes[b.exit].frees[0] = v
				}
			}
			before = v
		}
	}
	g.queue = g.queue[:0]
	return count
}

// arrive notes that a node's job is ready for it. That may complete a ring of jobs that swap.
func (g *graph) arrive(v int32) {
	nodes := g.nodes
	if nodes[v].waiting &^= forJob; nodes[v].waiting == 0 {
		g.queue = append(g.queue, v)
		return
	}
	w := nodes[v].frees[0]
	for w != v && w != none && nodes[w].waiting == forGate {
		w = nodes[w].frees[0]
	}
	if w == v {
		g.addRing(v)
	}
}

func (g *graph) addRing(v int32) {
	ring := g.ring[:1]
	ring[0] = v
	for w := g.nodes[v].frees[0]; w != v; w = g.nodes[w].frees[0] {
		ring = append(ring, w)
	}
	from := int32(0)
	for _, w := range ring {
		from = g.addStep(w, from, g.nodes[w].gateLag)
		g.nodes[w].first = from
	}
	for _, w := range ring {
		n := &g.nodes[w]
		n.last = int32(len(g.steps))
		g.steps = append(g.steps, step{n.first, 0, from, n.gateLag})
		g.head[n.last] = max(g.head[n.first], g.head[from]+n.gateLag)
		from, n.waiting = n.last, 0
	}
	g.queue = append(g.queue, ring...)
}

// addStep adds a node's step, with an arc from its job and one from another step.
func (g *graph) addStep(v, from, lag int32) int32 {
	n := &g.nodes[v]
	s := step{0, 0, from, lag}
	if n.before != none {
		s.a, s.aLag = g.nodes[n.before].last, g.nodes[n.before].time+n.lag
	}
	at := len(g.steps)
	g.steps = append(g.steps, s)
	g.head[at] = max(g.head[s.a]+s.aLag, g.head[from]+lag, g.shop.Release[v])
	return int32(at)
}

func (g *graph) timeTails() {
	tail := g.tail[:len(g.steps)]
	clear(tail)
	g.length = 0
	for _, v := range g.shop.Ends {
		if n := &g.nodes[v]; g.placed[g.jobOf[v]] {
			tail[n.last] = n.time + g.shop.Tail[v]
			g.length = max(g.length, g.head[n.last]+tail[n.last])
		}
	}
	for i := len(tail) - 1; i > 0; i-- {
		s, length := &g.steps[i], tail[i]
		tail[s.a] = max(tail[s.a], length+s.aLag)
		tail[s.b] = max(tail[s.b], length+s.bLag)
	}
}
