package listing

import "slices"

// profile says how many units of a machine or resource are free: levels[i].free from levels[i].from until the next.
type profile []level

type level struct {
	from, free int32
}

// earliest is the first time from start at which so many units are free for so many minutes.
func (p profile) earliest(start, minutes, units int32) int32 {
	i := len(p) - 1
	for p[i].from > start {
		i--
	}
	for ; i < len(p)-1 && p[i].from < start+minutes; i++ {
		if p[i].free < units {
			start = p[i+1].from
		}
	}
	return start
}

// take books units that are free.
func (p profile) take(start, end, units int32) profile {
	last := len(p) - 1
	for p[last].from >= end {
		last--
	}
	if last+1 == len(p) || p[last+1].from > end {
		p = slices.Insert(p, last+1, level{end, p[last].free})
	}
	first := last
	for p[first].from > start {
		first--
	}
	if p[first].from < start {
		p = slices.Insert(p, first+1, level{start, p[first].free})
		first, last = first+1, last+1
	}
	for i := first; i <= last; i++ {
		p[i].free -= units
	}
	if p[last+1].free == p[last].free {
		p = slices.Delete(p, last+1, last+2)
	}
	if first > 0 && p[first-1].free == p[first].free {
		p = slices.Delete(p, first, first+1)
	}
	return p
}
