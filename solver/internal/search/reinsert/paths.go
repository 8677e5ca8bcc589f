package reinsert

// reach is the most steps over which paths are followed. What lies beyond is found when the graph is timed.
const reach = 2048

// paths holds the longest paths from one step to those after it, worked out as far as they are asked for.
type paths struct {
	from    int32
	version int
	lengths []int32
}

func (p *paths) to(target int32, steps []step) int32 {
	if i := int(target - p.from); i < len(p.lengths) {
		return p.lengths[i]
	}
	return p.extend(target, steps)
}

func (p *paths) extend(target int32, steps []step) int32 {
	last := int(target - p.from)
	if last >= cap(p.lengths) {
		return unreached
	}
	done := len(p.lengths)
	p.lengths = p.lengths[:last+1]
	lengths, from := p.lengths, p.from
	for i, s := range steps[int(from)+done : target+1] {
		length := int32(unreached)
		if a := uint(s.a - from); a < uint(len(lengths)) {
			length = lengths[a] + s.aLag
		}
		if b := uint(s.b - from); b < uint(len(lengths)) {
			length = max(length, lengths[b]+s.bLag)
		}
		lengths[done+i] = length
	}
	return lengths[last]
}

// pathCache keeps the paths from a few gaps of each level, since the branches meet them again and again.
type pathCache struct {
	slots   []paths
	width   int
	version int
}

func newPathCache(levels, ops int) pathCache {
	const entries = 1 << 20
	span := max(1, min(2*ops+1, reach, entries/levels))
	c := pathCache{width: max(1, min(16, entries/levels/span))}
	c.slots = make([]paths, levels*c.width)
	for i := range c.slots {
		c.slots[i].lengths = make([]int32, 1, span)
	}
	return c
}

func (c *pathCache) forget() { c.version++ }

func (c *pathCache) from(level, rank int, from int32) *paths {
	p := &c.slots[level*c.width+rank%c.width]
	if p.from != from || p.version != c.version {
		p.from, p.version, p.lengths = from, c.version, p.lengths[:1]
	}
	return p
}
