package insertion

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// Drop puts tasks that run together at another place in a plan. Each task of the problem has its place in that plan
// as its Previous, and the dropped ones set out in a mode on the machine that they are to have.
type Drop struct {
	Tasks []int
	// Start is where they are put. On the first half of another task, that is before it.
	Start int
	// Told marks the tasks whose times the floor has been given. They move only to make room.
	Told []bool
}

// Landing is what became of a drop.
type Landing struct {
	Miss Miss
	// Solution is the plan with the drop in it, or else the one that came nearest. It is nil if the drop is Stuck.
	Solution *model.Solution
	// Delayed reports that the tasks were put later, and past no other.
	Delayed bool
	// Before and After are the tasks that they were put between, or None. From is when that place begins.
	Before, After, From int
	// Pinned is the task that would miss its pin. Obstacle is what a Stuck task, which works for Line, has met.
	Pinned, Line int
	Obstacle     model.Obstacle
}

// Miss says how a drop has failed. Each is further from landing than the one before.
type Miss uint8

const (
	// Landed is no failure.
	Landed Miss = iota
	// MovesPinned means that it lands only if a pinned task moves.
	MovesPinned
	// TooLate means that it cannot begin in its place.
	TooLate
	// OutOfTurn means that it cannot run between the tasks that it was put between.
	OutOfTurn
	// Stuck means that some task then has no place at all.
	Stuck
)

// dropping is a drop in terms of nodes.
type dropping struct {
	*Plan
	// told is that of the [Drop], by node.
	told    []bool
	dropped []int
	// was has each task's place in the plan, and order the nodes by their starts there.
	was   []model.Placement
	order []int
	// from and to are machines, and before and after the tasks that the place is between, or none.
	from, to, before, after int
	// The place opens at opens. The tasks start no sooner than hold, and have landed if they begin by latest.
	opens, hold, latest int
	// at is the start by which they take their turn among all others.
	at int
	// sameTurn reports that they pass no other task, and sooner that they were put before their start.
	sameTurn, sooner bool
}

// Land tries some ways to make room for a drop, and keeps the one that lands it and disturbs the least. It is for a new plan.
func (p *Plan) Land(drop Drop) Landing {
	p.Load(func(t int) bool { return p.Start[t].Mode != none })
	p.Settle()
	p.Grow()
	p.wishGiven(true)
	p.Yielding = true
	p.reorder(p.givenKey())
	p.commit()
	landing := Landing{Miss: Stuck, From: max(0, drop.Start), Before: none, After: none, Pinned: none, Line: none}
	if i := slices.IndexFunc(drop.Tasks, func(t int) bool { return !p.fitsGiven(t) }); i >= 0 {
		landing.Obstacle = model.Because(model.NoLotSize, p.Tasks[drop.Tasks[i]].Step)
		return landing
	}
	d := p.newDropping(drop)
	best := d.search()
	landing.Miss, landing.Delayed, landing.From = best.miss, d.sameTurn && !d.sooner, d.opens
	landing.Before, landing.After, landing.Pinned = p.givenOf(d.before), p.givenOf(d.after), p.givenOf(best.pinned)
	if best.miss == Stuck {
		landing.Line, landing.Obstacle = best.line, best.obstacle
		return landing
	}
	d.arrange(best.room)
	p.commit()
	landing.Solution = p.Solution()
	return landing
}

// fitsGiven reports that a task's lot suits the mode that it sets out in.
func (p *Plan) fitsGiven(t int) bool {
	id := p.NodeOf(t)
	return id != none && p.Node(id).Allows(&p.Recipes[p.Tasks[t].Step].Modes[p.Start[t].Mode])
}

func (p *Plan) givenOf(id int) int {
	if id == none {
		return none
	}
	return p.Node(id).Given
}

func (p *Plan) newDropping(drop Drop) *dropping {
	d := &dropping{Plan: p, was: make([]model.Placement, len(p.Nodes.Items)), told: make([]bool, len(p.Nodes.Items))}
	for _, id := range p.list {
		if node := p.Node(id); node.Kind == pegging.Task && node.Given != none {
			d.was[id], d.told[id] = p.Tasks[node.Given].Previous, drop.Told[node.Given]
			d.order = append(d.order, id)
		}
	}
	for _, t := range drop.Tasks {
		d.dropped = append(d.dropped, p.NodeOf(t))
	}
	first := d.dropped[0]
	was := d.was[first]
	d.from, d.to = d.modeIn(first, was.Mode).Machine, d.modeIn(first, p.Slots.Items[first].Mode).Machine
	d.before, d.after = d.neighbours(func(other model.Placement) bool { return drop.Start > (other.Start+other.End)/2 })
	before, after := d.neighbours(func(other model.Placement) bool { return other.Start < was.Start })
	d.sameTurn, d.sooner = d.from == d.to && d.before == before && d.after == after, drop.Start < was.Start

	mode := d.modeIn(first, p.Slots.Items[first].Mode)
	minutes, put := model.RunMinutes(mode.Mode, p.Node(first).Quantity), max(0, drop.Start)
	if d.before != none {
		put = max(put, d.was[d.before].End)
	}
	d.hold, d.latest = put, mode.Run.Add(put, minutes)
	if d.after != none && (d.sooner || !d.sameTurn) {
		// It takes the idle time before the next task first, and that task's time only after that.
		if next := d.was[d.after]; d.latest > next.Begin {
			d.hold, d.latest = min(put, mode.Run.Sub(next.Begin, minutes)), max(d.latest, next.End)
		}
	}
	d.at, d.opens = d.hold, put
	if d.before != none && d.hold <= d.was[d.before].End {
		// It follows that task directly, wherever that then is.
		d.hold, d.at = 0, d.was[d.before].End
	}
	return d
}

func (d *dropping) modeIn(id, mode int) *pegging.Mode { return &d.Recipes[d.Node(id).Step].Modes[mode] }

// wasOn reports that a task took up a machine in the plan.
func (d *dropping) wasOn(id, machine int) bool {
	if d.was[id].Mode == none {
		return false
	}
	m := d.modeIn(id, d.was[id].Mode)
	return m.Machine == machine || slices.Contains(m.InLine, machine)
}

// neighbours returns the last of the other tasks on the machine that has begun or comes first, and the next.
func (d *dropping) neighbours(comesFirst func(model.Placement) bool) (before, after int) {
	before, after = none, none
	for _, id := range d.order {
		switch {
		case d.Machines[d.to].Unlimited || !d.wasOn(id, d.to) || slices.Contains(d.dropped, id):
		case d.Keep(d.Node(id)) >= model.Frozen || comesFirst(d.was[id]):
			if before == none || d.was[id].Start >= d.was[before].Start {
				before = id
			}
		case after == none || d.was[id].Start < d.was[after].Start:
			after = id
		}
	}
	return before, after
}

// attempt is how one way of making room has turned out.
type attempt struct {
	room room
	miss Miss
	// upset measures the change to all other work. Off is how far the start is from where it was put.
	upset, off int
	// newlyLate counts the lines that were on time and are not.
	newlyLate int
	score     Score
	// These are the reasons for a miss, as in [Landing].
	pinned, line int
	obstacle     model.Obstacle
}

// What it counts for, beside a task that starts at another time, if one changes its turn or its machine, and if a line becomes late.
const turnUpset, lateUpset = 4, 8

// mostDetour is how much more a drop may upset to spare a pinned task. Beyond that, the planner would rather hear of the pin.
const mostDetour = 16

func (a *attempt) beats(b *attempt) bool {
	if a.miss == b.miss && a.miss >= TooLate {
		// Where others have passed it, they would seem to be the obstacle.
		return !a.room.gaps && b.room.gaps || a.room.gaps == b.room.gaps && a.off < b.off
	}
	return cmp.Or(cmp.Compare(a.miss, b.miss), a.upset-b.upset, a.off-b.off) < 0
}

func (d *dropping) search() attempt {
	rooms := d.rooms()
	best := d.try(rooms[0])
	offer := func(a attempt) {
		if a.beats(&best) {
			best = a
		}
	}
	for i := 1; i < len(rooms) && (best.miss != Landed || best.upset > 0); i++ {
		offer(d.try(rooms[i]))
	}
	// The dropped task may be better off with other people.
	first, r := d.dropped[0], best.room
	for k := range d.Recipes[d.Node(first).Step].Modes {
		if m := d.modeIn(first, k); m.Machine == d.to && k != d.Slots.Items[first].Mode && d.Node(first).Allows(m) && len(d.dropped) == 1 {
			r.mode = k
			offer(d.try(r))
		}
	}
	plain := best
	for _, r := range detours(rooms, plain.miss) {
		if a := d.try(r); a.miss == Landed && (plain.miss != MovesPinned || a.upset <= plain.upset+mostDetour) {
			offer(a)
		}
	}
	if best.miss != Landed {
		return best
	}
	// Time that has come free is passed on to all other work only if an order gains by it.
	r = best.room
	r.closing = everything
	if a := d.try(r); a.miss == Landed && a.newlyLate <= best.newlyLate && d.compare(&a.score, &best.score, slices.Index(d.Goals, unsteady)) < 0 {
		return a
	}
	return best
}

func (d *dropping) try(r room) attempt {
	defer d.rollback()
	a := attempt{room: r, miss: Stuck, pinned: none, line: none, obstacle: model.Because(model.Unready, none)}
	if !d.arrange(r) {
		if id := d.trial.stuck; id != none {
			a.line, a.obstacle = d.Node(id).Line, d.Obstacle
		}
		return a
	}
	a.score, a.miss = d.Score(), Landed
	for _, id := range d.dropped {
		a.miss = max(a.miss, d.judge(id))
	}
	at := d.At(d.dropped[0])
	a.off = max(at.Start-d.opens, d.opens-at.Start)
	for _, id := range d.order {
		switch node := d.Node(id); {
		case node.Kind != pegging.Task || d.Keep(node) == model.Fixed || slices.Contains(d.dropped, id):
		case node.Start != none && d.At(id).Start != node.Start && a.pinned == none:
			a.miss, a.pinned = max(a.miss, MovesPinned), id
		case d.At(id).Mode != d.was[id].Mode, d.At(id).Start > d.was[id].Start, d.At(id).Start < d.was[id].Start && !d.wasOn(id, d.from):
			a.upset++
		}
	}
	a.newlyLate = d.countNewlyLate()
	a.upset += int(turnUpset*a.score[unsteady]) + lateUpset*a.newlyLate
	return a
}

// judge says whether a dropped task is where it was put.
func (d *dropping) judge(id int) Miss {
	if d.Node(id).Kind != pegging.Task {
		return Stuck
	}
	at := d.At(id)
	// The task after it may have made room by going to another machine.
	stays := func(other int) bool {
		return other != none && d.Node(other).Kind == pegging.Task && d.At(other).Machine() == d.modeIn(other, d.was[other].Mode).Machine
	}
	if at.Machine() != d.to || stays(d.before) && d.At(d.before).Start > at.Start || stays(d.after) && d.At(d.after).Start < at.Start {
		return OutOfTurn
	}
	if at.Begin > d.latest || d.sooner && d.from == d.to && at.Start >= d.was[id].Start {
		return TooLate
	}
	return Landed
}

func (d *dropping) countNewlyLate() (lines int) {
	for line := range d.Lines {
		due := d.Lines[line].Due
		wasLate := func(l int) bool { from := d.Link(l).From; return from < len(d.was) && d.was[from].End > due }
		if d.Node(line).Complete && d.At(line).End > due && !slices.ContainsFunc(d.Node(line).In, wasLate) {
			lines++
		}
	}
	return lines
}
