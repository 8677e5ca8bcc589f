package inventory

// TakenUntil returns None if a bin has room for an entry. Otherwise it returns the earliest that
// filling could start for what is in the way, or Forever if a later start cannot help.
// Entries of one material share a bin while their quantities fit together.
func (l *Ledger) TakenUntil(bin int, wanted *Entry) int {
	spec := &l.bins[bin]
	until, total := None, wanted.Quantity
	l.alike = l.alike[:0]
	for _, list := range l.lists[2*bin : 2*bin+2] {
		for i := len(list) - 1; i >= 0 && list[i].latest+spec.Cleaning > wanted.From; i-- {
			e := &list[i]
			switch {
			case !l.meets(e, wanted, spec.Cleaning):
			case e.Material == wanted.Material:
				l.alike = append(l.alike, e)
				total += e.Quantity
			default:
				until = max(until, min(Forever, e.endFor(wanted)+spec.Cleaning))
			}
		}
	}
	if until == None && total > spec.Capacity+tolerance {
		return fullUntil(l.alike, wanted, spec.Capacity+tolerance-wanted.Quantity)
	}
	return until
}

// meets reports that an entry is in the bin during a wanted one, or too close to it for a cleaning.
func (l *Ledger) meets(e, wanted *Entry, cleaning int) bool {
	if e.Material == wanted.Material {
		cleaning = 0
	}
	if e.From >= wanted.To+cleaning || wanted.From >= e.To+cleaning {
		return false
	}
	if e.Kind != Waiting {
		return true
	}
	// What waits for a task is replaced by the entry that the task books.
	replaced := l.Booked != nil && l.Booked(e.Sink) || wanted.Kind != Waiting && e.Sink == wanted.Sink
	return !replaced
}

// endFor is when an entry is out of a wanted one's way. One that would move with it never is.
func (e *Entry) endFor(wanted *Entry) int {
	sameSink := e.Sink != None && (e.Sink == wanted.Source || e.Sink == wanted.Sink)
	if sameSink || e.Source != None && e.Source == wanted.Source {
		return Forever
	}
	return e.To
}

// fullUntil is when the first of some entries ends that together take more than room, or None if
// they never do.
func fullUntil(entries []*Entry, wanted *Entry, room float64) int {
	until := None
	for _, entering := range entries {
		at, level, first := max(entering.From, wanted.From), 0.0, Forever
		for _, e := range entries {
			if e.From <= at && at < e.To {
				level += e.Quantity
				first = min(first, e.endFor(wanted))
			}
		}
		if level > room {
			until = max(until, first)
		}
		if until == Forever {
			break
		}
	}
	return until
}
