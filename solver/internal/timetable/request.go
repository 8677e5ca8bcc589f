package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// request is what a task asks of its slot, in whichever mode.
type request struct {
	// release is the earliest start of the run, and end its earliest end.
	release, end int
	// was is about when it started before.
	was int
	// stored is when its loose stock is there. perishes reports that some of that expires.
	stored   int
	perishes bool
	// binned reports that some input lies in a bin, and keeps that its lot needs its Needs for later steps.
	binned, keeps bool
	// leave is the earliest that its lot leaves the machine.
	leave int
	// cast is the task that it has to follow without a gap, or none. If that mayBreak, it can open a sequence instead.
	cast     int
	mayBreak bool
	// heedsTakers keeps its lot to bins that feed the machines that its takers had.
	heedsTakers bool
}

// castBlame stands for the link to the lot before in a cast.
const castBlame = -2

// ask works out the request of a task. It reports false if that can never be met.
func (tt *Timetable) ask(id int) bool {
	node, lim := tt.Node(id), tt.limit(id)
	r := &tt.request
	*r = request{release: max(0, tt.ReleaseOf(node), lim.start, tt.Slots.Items[id].Hold), leave: lim.leave, cast: node.CastAfter}
	r.was = tt.Slots.Items[id].Start
	r.end = max(lim.end, tt.EarliestEnd(id))
	tt.blame.link = none
	if len(lim.bannedModes)+len(lim.bannedBins) == 0 {
		tt.Obstacle.Cause, tt.Obstacle.Material, tt.Obstacle.Source, tt.Obstacle.Stock = model.NoTime, none, none, none
	}
	if node.Short && len(tt.Products) > 0 && !tt.HasBegun(id) || tt.HasVessels && (tt.leavesRest(id) || tt.lacksVessel(id)) {
		tt.stuck(model.NoLotSize, id, none)
		return false
	}
	for _, line := range node.After {
		if !tt.at[line].Booked {
			tt.stuck(model.Unready, id, none)
			return false
		}
		r.release = max(r.release, tt.at[line].End)
	}
	for _, l := range node.In {
		link := tt.Link(l)
		if tt.Node(link.From).Kind != pegging.Store {
			r.binned = r.binned || tt.Passages.Items[l].Bin != none
			continue
		}
		at := tt.storedFrom(node, link, r.release)
		if at == forever {
			tt.shortage(id, l, r.release)
			return false
		}
		r.stored, r.perishes = max(r.stored, tt.storedFrom(node, link, 0)), r.perishes || tt.perishes(link)
	}
	if r.cast != none {
		r.mayBreak = tt.settled(r.cast)
		if !r.mayBreak {
			r.release = max(r.release, tt.at[r.cast].End)
		}
	}
	if tt.Recipes[node.Step].Stores {
		r.keeps = tt.Mode(node).HoldsFor > 0 && len(tt.NextSteps(id)) > 0
		tt.findParcels(id)
	} else {
		tt.parcels = tt.parcels[:0]
	}
	if tt.Mode(node).Transfer == model.Blocking {
		tt.releaseSources(id)
	}
	return true
}

// settled reports that a task has begun, or is frozen and where it was.
func (tt *Timetable) settled(id int) bool {
	node := tt.Node(id)
	return tt.Keep(node) == model.Fixed || tt.Frozen(node) && tt.at[id].Start == tt.Tasks[node.Given].Previous.Start
}

// EarliestEnd keeps a task's output fresh until its lines are due, and holds back the last lot of a line that may not be early.
// Frozen work is spared. A lot also waits for room in the store.
func (tt *Timetable) EarliestEnd(id int) int {
	node, end := tt.Node(id), tt.RoomFrom(id)
	for _, l := range node.Out {
		link := tt.Link(l)
		if link.To == none || link.To >= len(tt.Lines) {
			continue
		}
		line := &tt.Lines[link.To]
		if life := tt.ShelfLife(link.Material); life != none && line.Due != forever && !link.Ordered {
			end = max(end, line.Due-life)
		}
		if line.NotBefore > end && !tt.Frozen(node) && tt.lastLot(link.To) == id {
			end = line.NotBefore
		}
	}
	return end
}

// lastLot is the task that delivers last to a line, of those that are free to move, or None.
func (tt *Timetable) lastLot(line int) int {
	for _, l := range slices.Backward(tt.Node(line).In) {
		if from := tt.Node(tt.Link(l).From); from.Kind == pegging.Task && !tt.Frozen(from) {
			return tt.Link(l).From
		}
	}
	return none
}

// inputsReady is the earliest that a slot can begin to draw, given its lengths. The latest is set by sources that cannot move.
func (tt *Timetable) inputsReady(id int, s *Booking) (earliest, latest int) {
	earliest, latest = -forever, forever
	if tt.request.stored > 0 {
		earliest = tt.request.stored
	}
	for _, l := range tt.Node(id).In {
		link := tt.Link(l)
		from, source := tt.Node(link.From), link.From
		if from.Kind != pegging.Task {
			if from.Kind == pegging.Store {
				continue
			}
			stock := &tt.Stock[from.Given]
			latest = min(latest, stock.Expires)
			if stock.Maker == none {
				continue
			}
			source = tt.NodeOf(stock.Maker)
		}
		b := &tt.at[source]
		if s.mode.overlaps && b.mode != nil && !tt.movesOn(l, s.mode) {
			run := timing.Run{Calendar: b.mode.Run, Start: b.Start, End: b.End, Minutes: b.minutes}
			earliest = max(earliest, timing.ReadyAt(run, s.mode.Mode.Mode, s.mode.Run, s.drawing(), link.Quantity))
		} else {
			earliest = max(earliest, b.End+s.mode.MinWait)
		}
		if wait := tt.maxWait(link, s.mode); wait != none && !tt.movable(source) {
			latest = min(latest, b.End+wait)
		}
	}
	return earliest, latest
}

// maxWait is the most from the end of a link's maker to the start of its draw in a mode, or None.
func (tt *Timetable) maxWait(link *pegging.Link, m *mode) int {
	life := tt.ShelfLife(link.Material)
	if life == none || m.MaxWait != none && m.MaxWait < life {
		return m.MaxWait
	}
	return life
}

// reaches reports that all of a task's inputs can get to a mode's machine. If not, it notes whom to blame.
func (tt *Timetable) reaches(id int, m *mode) bool {
	for _, l := range tt.Node(id).In {
		link := tt.Link(l)
		bin, maker := tt.Passages.Items[l].Bin, tt.Maker(link)
		if tt.Node(link.From).Kind == pegging.Store || link.Quantity == 0 {
			continue
		}
		if bin != none && !tt.feeds[bin][m.Machine] {
			return tt.blameOn(l, true, model.NoRoute)
		}
		if maker == none || tt.at[maker].mode == nil {
			continue
		}
		from := tt.at[maker].mode
		if from.machine.Feeds != nil || len(from.InLine) > 0 {
			feeds := tt.Machines[model.Outlet(from.Mode.Mode, tt.IsCoProduct(link))].Feeds
			if feeds != nil && !slices.Contains(feeds, m.Machine) {
				return tt.blameOn(l, false, model.NotFed)
			}
		}
		if bin == none && m.machine.Blends && tt.at[maker].End > 0 {
			return tt.blameOn(l, false, model.NoRoute)
		}
	}
	if r := &tt.request; r.cast != none && !r.mayBreak && tt.at[r.cast].Machine() != m.Machine {
		if tt.blame.link == none {
			tt.blame = blame{link: castBlame}
			tt.fail(model.BrokenCast, none)
		}
		return false
	}
	return true
}

func (tt *Timetable) blameOn(link int, bin bool, cause model.Cause) bool {
	if tt.blame.link < 0 || tt.movable(tt.Link(link).From) {
		tt.blame = blame{link, bin}
	}
	return tt.fail(cause, link)
}

// keepTies has a source booked again if its lot would wait too long for a slot, if it would fill a vessel that is taken, or if a cast would have a gap.
func (tt *Timetable) keepTies(id int, s *Booking) Outcome {
	again := Outcome{}
	for _, l := range tt.Node(id).In {
		link := tt.Link(l)
		wait := tt.maxWait(link, s.mode)
		if wait == none || tt.Node(link.From).Kind != pegging.Task || s.drawStart()-tt.at[link.From].End <= wait {
			continue
		}
		if again.Kind == Placed {
			tt.limit(link.From).end = s.drawStart() - wait
			again = tt.again(link.From, model.CannotFollow, id, l)
		}
	}
	if again.Kind == Placed && s.mode.machine.Vessel {
		again = tt.fillWhenFree(id, s)
	}
	if r := &tt.request; again.Kind == Placed && r.cast != none && !r.mayBreak && s.Start != tt.at[r.cast].End {
		return tt.closeCast(id, s)
	}
	return again
}

// closeCast starts a whole cast later by the gap before one of its lots, or with a cleaning if that lot would need one.
func (tt *Timetable) closeCast(id int, s *Booking) Outcome {
	before := &tt.at[tt.request.cast]
	first := tt.firstOfCast(tt.request.cast)
	lim := tt.limit(first)
	switch adjacent := s.position > 0 && int(tt.queues[s.mode.Machine][s.position-1]) == tt.request.cast; {
	case !tt.movable(first) || adjacent && s.setup > 0 && (lim.cleans || !s.mode.cleaned):
		return tt.stuck(model.BrokenCast, id, none)
	case adjacent && s.setup > 0:
		lim.cleans = true
	default:
		hours := s.mode.Run
		lim.start = max(tt.at[first].Start+1, hours.Add(tt.at[first].Start, hours.Between(before.End, s.Start)))
		tt.freeCast(id)
	}
	return tt.again(first, model.BrokenCast, id, none)
}

// firstOfCast is the first lot of a task's cast that is not settled.
func (tt *Timetable) firstOfCast(id int) int {
	for before := tt.Node(id).CastAfter; before != none && !tt.settled(before); before = tt.Node(id).CastAfter {
		id = before
	}
	return id
}

// freeCast lets the new work for a cast, up to one of its lots, choose its machines again: its lots will now wait for longer.
func (tt *Timetable) freeCast(id int) {
	for lot := id; lot != none && !tt.settled(lot); lot = tt.Node(lot).CastAfter {
		for _, task := range tt.Serving(lot) {
			if tt.Keep(tt.Node(task)) == model.New && !tt.Slots.Items[task].InTurn && !tt.limit(task).bound {
				tt.Free(task)
			}
		}
	}
}
