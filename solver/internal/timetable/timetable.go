package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// Timetable holds the bookings of one thread.
type Timetable struct {
	*Layout
	at       []booking
	passages []model.Passage
	// booked is 1 for the links whose draws are in the ledger.
	booked []int
	// queues lists each machine's tasks in time order: the first of each load, and the tasks
	// of other machines that it is in line with. Those of the resources follow, for mounted tools.
	queues    [][]int32
	profiles  []profile
	bins      *inventory.Ledger
	conveyors [][]draw
	// setup is the total of setup minutes, and latest the end of the last booking.
	setup, latest int
	trail         []change
	// keepBins holds each link to its earlier bin wherever that can work at all.
	keepBins bool

	// What follows is scratch for the block that is being placed.
	limits []limit
	// notBefore has the earliest start of each mode of each task.
	notBefore  []int
	marks      []Mark
	lengthened []int
	obstacle   model.Unplaced
	// placings counts the tries to place a task, as a measure of effort, and wasted those of a
	// build that came to nothing.
	placings, wasted int
	// tooTight marks the blocks of a build whose tasks could not follow each other on any machines.
	tooTight map[int]bool
}

// booking is a task in the timetable.
type booking struct {
	begin, start, end int
	// leave is when the lot, or the last lot of its load, has left the machine.
	leave int
	// keptUntil is when its Needs come free.
	keptUntil int
	// forced reports that it pays a setup even within its family.
	forced bool
	// mode is none until the task is placed.
	mode int
	spec *modeSpec
	// setup and minutes are working minutes.
	setup, minutes int
	// head is the first task of its load, and next the one that joined before it, or none.
	head, next int
	quantity   float64
}

// drawStart is when the task begins to take input.
func (b *booking) drawStart() int {
	if b.spec.wastes {
		return b.begin
	}
	return b.start
}

// drawing is the working minutes over which the task takes input.
func (b *booking) drawing() int {
	if b.spec.wastes {
		return b.setup + b.minutes
	}
	return b.minutes
}

// Mark is a state of the timetable that Undo can return to.
type Mark int

// change is how to undo one step.
type change struct {
	kind changeKind
	// where is a machine, a resource, a conveyor or the ledger's receipt; a, b and c depend on the kind.
	where, a, b, c int32
	cell           *int
}

type changeKind uint8

const (
	cellSet changeKind = iota
	queued
	held
	entered
	drawn
)

// New returns a timetable with the problem's opening stock and Fixed tasks in it.
func New(l *Layout) *Timetable {
	p := l.Problem
	tt := &Timetable{
		Layout: l, at: slices.Repeat([]booking{{mode: none}}, len(p.Tasks)),
		passages: make([]model.Passage, len(p.Links)), booked: make([]int, len(p.Links)), queues: make([][]int32, len(p.Machines)+len(p.Resources)),
		profiles: make([]profile, len(p.Resources)),
		limits:   make([]limit, len(p.Tasks)), notBefore: make([]int, l.modeCount), tooTight: map[int]bool{},
	}
	bins := make([]inventory.Bin, len(p.Bins))
	tt.bins = inventory.New(bins)
	tt.bins.Booked = tt.placed
	for i, bin := range p.Bins {
		bins[i] = inventory.Bin{Capacity: bin.Capacity, Cleaning: bin.Cleaning}
		for _, c := range bin.Conveyors {
			for len(tt.conveyors) <= c {
				tt.conveyors = append(tt.conveyors, nil)
			}
		}
	}
	tt.bookFixed()
	tt.trail = tt.trail[:0]
	return tt
}

// Mark returns the present state.
func (tt *Timetable) Mark() Mark { return Mark(len(tt.trail)) }

// Undo takes back everything that was placed since the mark.
func (tt *Timetable) Undo(mark Mark) {
	for i := len(tt.trail) - 1; i >= int(mark); i-- {
		switch c := &tt.trail[i]; c.kind {
		case cellSet:
			*c.cell = int(c.a)
		case queued:
			q := tt.queues[c.where]
			copy(q[c.a:], q[c.a+1:])
			tt.queues[c.where] = q[:len(q)-1]
		case held:
			tt.profiles[c.where].add(c.a, c.b, -c.c)
		case entered:
			tt.bins.Revoke(inventory.Receipt(c.where))
		case drawn:
			tt.conveyors[c.where] = tt.conveyors[c.where][:c.a]
		}
	}
	tt.trail = tt.trail[:mark]
}

func (tt *Timetable) set(cell *int, value int) {
	if *cell != value {
		tt.trail = append(tt.trail, change{kind: cellSet, a: int32(*cell), cell: cell})
		*cell = value
	}
}

func (tt *Timetable) enqueue(machine, position, t int) {
	tt.queues[machine] = slices.Insert(tt.queues[machine], position, int32(t))
	tt.trail = append(tt.trail, change{kind: queued, where: int32(machine), a: int32(position)})
}

func (tt *Timetable) placed(t int) bool { return tt.at[t].mode != none }

// Setup is the total of setup minutes so far.
func (tt *Timetable) Setup() int { return tt.setup }

// Placement is where a task is now. Its Mode is none if it is not placed.
func (tt *Timetable) Placement(t int) model.Placement {
	b := &tt.at[t]
	if b.mode == none {
		return model.Placement{Mode: none}
	}
	return model.Placement{Mode: b.mode, Begin: b.begin, Start: b.start, End: b.end, Quantity: b.quantity}
}

// End is when a placed task ends.
func (tt *Timetable) End(t int) int { return tt.at[t].end }

// Fingerprint sums up where a placed block is, so that two timetables can be told apart.
func (tt *Timetable) Fingerprint(block int) uint64 {
	var sum uint64
	for _, t := range tt.Blocks[block].Tasks {
		b := &tt.at[t]
		h := uint64(t)<<40 ^ uint64(b.mode)<<32 ^ uint64(b.start) ^ uint64(b.end)<<16 ^ uint64(b.head)<<48
		if tt.tasks[t].coupled {
			for _, i := range tt.tasks[t].in {
				h = h*31 + uint64(tt.passages[i].Bin)
			}
		}
		h *= 0x9e3779b97f4a7c15
		sum += (h ^ h>>29) * 0xbf58476d1ce4e5b9
	}
	return sum
}

// Holds reports whether a block is placed.
func (tt *Timetable) Holds(block int) bool { return tt.placed(tt.Blocks[block].Tasks[0]) }
