// Package timetable places work into the gaps of machines, bins and resources. It knows every
// constraint.
//
// Its unit is the block: tasks that a bin, a maximum wait, blocking, a cast or a waste allowance
// ties together. Each task of a block takes its earliest slot; where a later one cannot keep the
// tie, the earlier one is pushed and the rest is placed again. There is always room at the end,
// so no order of blocks deadlocks. Every booking can be undone, which is what a search needs.
package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/calendar"
	"github.com/rollplan/rollplan/solver/internal/model"
)

const (
	none    = model.None
	forever = model.Forever
	// crumb is a quantity too small to matter.
	crumb = 1e-7
)

// Layout is what can be worked out from a problem before anything is placed. Threads share it.
type Layout struct {
	Problem *model.Problem
	Blocks  []Block
	// BlockOf is none for Fixed tasks.
	BlockOf []int
	// LineBlocks lists the blocks of each split of each line.
	LineBlocks [][][]int
	// OnlySplit is the split to which Fixed tasks bind a line, or none.
	OnlySplit []int

	tasks   []taskInfo
	ways    [][]way
	routes  routes
	groups  map[int][]int
	horizon int
	// hasSetups marks the machines on which a change of family can cost time.
	hasSetups []bool
	// modeCount is the number of modes of all tasks together.
	modeCount int
	// inSequence appends tasks to their machines and never fills a gap.
	inSequence bool
}

type taskInfo struct {
	in, out []int
	ways    []way
	// allowed are the modes that bins connect with the task's neighbours.
	allowed []int
	// firstMode is where the task's modes start in arrays over all modes.
	firstMode int
	// rank is its place in its block.
	rank int
	// castAfter and loadWith are the task that it must follow without a gap, or share a load with.
	castAfter, loadWith int
	opensCast           bool
	bestYield           float64
	// varies reports that what it draws depends on where it or a later task is placed.
	varies bool
	// tied reports that an input can ask for more than an earliest start.
	tied bool
	// parks reports that it has output whose bin is chosen before any task draws it.
	parks bool
	// stuck says why allowed is empty.
	stuck model.Unplaced
}

// way is a mode with all that placing it needs at hand.
type way struct {
	*model.Mode
	calendar.Hours
	machine *model.Machine
	uses    []use
	// wastes reports that a setup draws input.
	wastes bool
	// busy reports that something beside its machine and hours can be in the way.
	busy bool
}

// use is how many of a resource a mode holds during its setup and its run.
type use struct {
	resource, setup, run int
}

// NewLayout prepares a problem whose links form no cycle.
func NewLayout(p *model.Problem) *Layout {
	l := describe(p)
	l.formBlocks()
	return l
}

func describe(p *model.Problem) *Layout {
	l := &Layout{Problem: p, routes: newRoutes(p), groups: map[int][]int{}, horizon: forever / 2}
	if p.Horizon > 0 {
		l.horizon = min(l.horizon, p.Horizon)
	}
	l.describeWays()
	l.describeTasks()
	order, _ := model.Topological(p)
	for _, t := range slices.Backward(order) {
		l.describeTies(t)
	}
	l.pruneModes(order)
	return l
}

func (l *Layout) describeWays() {
	p := l.Problem
	hours := calendar.OfModes(p)
	l.ways, l.hasSetups = make([][]way, len(p.Steps)), make([]bool, len(p.Machines))
	for s := range p.Steps {
		for k := range p.Steps[s].Modes {
			m := &p.Steps[s].Modes[k]
			w := way{Mode: m, Hours: hours[s][k], machine: &p.Machines[m.Machine], uses: usesOf(m)}
			setups := m.Setup > 0 || len(w.machine.Changeovers) > 0
			l.hasSetups[m.Machine] = l.hasSetups[m.Machine] || setups
			w.wastes = setups && w.machine.SetupWaste && m.PerUnit > 0
			w.busy = len(w.uses)+len(m.InLine) > 0
			l.ways[s] = append(l.ways[s], w)
		}
	}
}

func usesOf(m *model.Mode) []use {
	var uses []use
	for i, r := range slices.Concat(m.Needs, m.SetupNeeds) {
		at := slices.IndexFunc(uses, func(u use) bool { return u.resource == r })
		if at < 0 {
			at, uses = len(uses), append(uses, use{resource: r})
		}
		uses[at].setup++
		if i < len(m.Needs) {
			uses[at].run++
		}
	}
	return uses
}

func (l *Layout) describeTasks() {
	p := l.Problem
	l.tasks = make([]taskInfo, len(p.Tasks))
	l.OnlySplit = slices.Repeat([]int{none}, len(p.Lines))
	var counting []int
	lastOfCast := map[int]int{}
	for t := range p.Tasks {
		task, info := &p.Tasks[t], &l.tasks[t]
		info.ways = l.ways[task.Step]
		for len(counting) < len(info.ways) {
			counting = append(counting, len(counting))
		}
		info.allowed = counting[:len(info.ways)]
		info.firstMode, info.castAfter, info.loadWith = l.modeCount, none, none
		info.stuck = model.Unplaced{Task: t, Obstacle: model.NoTime, Link: none}
		l.modeCount += len(info.ways)
		for k := range info.ways {
			info.bestYield = max(info.bestYield, info.ways[k].Yield)
		}
		if task.Cast > 0 {
			last, follows := lastOfCast[task.Cast]
			if info.opensCast = !follows; follows {
				info.castAfter = last
			}
			lastOfCast[task.Cast] = t
		}
		if task.Group > 0 {
			l.groups[task.Group] = append(l.groups[task.Group], t)
		}
		if task.Keep == model.Fixed {
			l.OnlySplit[task.Line] = task.Split
		}
	}
	for i, link := range p.Links {
		if link.From != none {
			l.tasks[link.From].out = append(l.tasks[link.From].out, i)
		}
		if link.To != none {
			l.tasks[link.To].in = append(l.tasks[link.To].in, i)
		}
	}
}

// describeTies needs the tasks that t feeds to have been described.
func (l *Layout) describeTies(t int) {
	info := &l.tasks[t]
	for k := range info.ways {
		w := &info.ways[k]
		info.varies = info.varies || w.wastes || w.Yield != info.bestYield
		info.tied = info.tied || w.Transfer == model.Blocking || w.MaxWait != none
	}
	for _, i := range info.out {
		link := &l.Problem.Links[i]
		info.varies = info.varies || l.stretches(link) && l.tasks[link.To].varies
		info.parks = info.parks || l.parked(link) && l.mayUseBin(link)
	}
	for _, i := range info.in {
		info.tied = info.tied || l.mayUseBin(&l.Problem.Links[i])
	}
	info.tied = info.tied && len(info.in) > 0
}

// stretches reports that the link's source makes more when its sink draws more.
func (l *Layout) stretches(link *model.Link) bool {
	return link.To != none && link.Each > 0 && !l.settled(link) && !link.CoProduct
}

// settled reports that the link's material is there already, or on its way for certain.
func (l *Layout) settled(link *model.Link) bool {
	return link.From == none || l.Problem.Tasks[link.From].Keep == model.Fixed
}

// parked reports that the link's bin is chosen with its source and held until further notice.
func (l *Layout) parked(link *model.Link) bool {
	if link.Line != none || link.From == none {
		return false
	}
	return link.CoProduct || link.To == none && l.mate(link.From) == none
}

// mate is the link with which a task's surplus is cleared out of its bin, or none.
func (l *Layout) mate(t int) int {
	for _, i := range l.tasks[t].out {
		if link := &l.Problem.Links[i]; link.To != none && !link.CoProduct && link.Quantity > 0 {
			return i
		}
	}
	return none
}

// Allowed returns the modes in which a task can run.
func (l *Layout) Allowed(t int) []int { return l.tasks[t].allowed }
