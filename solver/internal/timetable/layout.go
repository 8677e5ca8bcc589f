// Package timetable places work into the gaps of machines, bins and resources. It knows every
// constraint.
//
// Its unit is the block: tasks that a bin, a maximum wait, blocking, a cast or a waste allowance
// couples. Each task of a block takes its earliest slot; where a later one would violate the
// coupling, the earlier one is pushed and the rest is placed again. There is always room at the end,
// so no order of blocks deadlocks. Every booking can be undone, which is what a search needs.
package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

const (
	none    = model.None
	forever = model.Forever
	// tolerance is a quantity too small to matter.
	tolerance = 1e-7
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
	// Interrupt, if set, ends the retries for a block that is slow to fit, once it reports true.
	Interrupt func() bool

	tasks   []taskInfo
	modes   [][]modeSpec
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
	modes   []modeSpec
	// allowed are the modes that bins connect with the task's neighbours.
	allowed []int
	// firstMode is where the task's modes start in arrays over all modes.
	firstMode int
	// rank is its place in its block.
	rank int
	// castAfter and loadWith are the task that it must follow without a gap, or share a load with.
	castAfter, loadWith int
	opensCast           bool
	// follows has the tasks before which it does not start, once they are placed.
	follows []int
	// restOfCast has the further lots of the cast that it opens.
	restOfCast []int
	bestYield  float64
	// varies reports that what it draws depends on where it or a later task is placed.
	varies bool
	// coupled reports that an input can ask for more than an earliest start.
	coupled bool
	// shared reports that several tasks draw its lot.
	shared bool
	// stores reports that it has output whose bin is chosen before any task draws it.
	stores bool
	// obstacle says why allowed is empty.
	obstacle model.Unplaced
}

// modeSpec is a mode with all that placing it needs at hand.
type modeSpec struct {
	*model.Mode
	timing.Hours
	machine *model.Machine
	uses    []use
	// mounts are the mounted tools among its Needs.
	mounts []int
	// cleaned reports that its machine has to be cleaned from time to time.
	cleaned bool
	// wastes reports that a setup draws input.
	wastes bool
	// overlaps reports that it can draw input before its source has ended.
	overlaps bool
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
	l.describeModes()
	l.describeTasks()
	order, _ := model.Topological(p)
	for _, t := range slices.Backward(order) {
		l.describeCoupling(t)
	}
	l.pruneModes(order)
	return l
}

func (l *Layout) describeModes() {
	p := l.Problem
	hours := timing.OfModes(p)
	l.modes, l.hasSetups = make([][]modeSpec, len(p.Steps)), make([]bool, len(p.Machines))
	for s := range p.Steps {
		for k := range p.Steps[s].Modes {
			m := &p.Steps[s].Modes[k]
			w := modeSpec{Mode: m, Hours: hours[s][k], machine: &p.Machines[m.Machine], uses: usesOf(m)}
			for _, r := range m.Needs {
				if p.Resources[r].Mounted && !slices.Contains(w.mounts, r) {
					w.mounts = append(w.mounts, r)
				}
			}
			w.cleaned = model.IsCleaned(w.machine)
			setups := model.HasSetups(w.machine, m)
			l.hasSetups[m.Machine] = l.hasSetups[m.Machine] || setups
			w.overlaps = timing.Overlaps(m)
			w.wastes = setups && w.machine.SetupWaste && m.PerUnit > 0
			w.busy = len(w.uses)+len(m.InLine) > 0
			l.modes[s] = append(l.modes[s], w)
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
	firstOfCast, lastOfCast := map[int]int{}, map[int]int{}
	for t := range p.Tasks {
		task, info := &p.Tasks[t], &l.tasks[t]
		info.modes = l.modes[task.Step]
		for len(counting) < len(info.modes) {
			counting = append(counting, len(counting))
		}
		info.allowed = counting[:len(info.modes)]
		info.firstMode, info.castAfter, info.loadWith = l.modeCount, none, none
		info.obstacle = model.Unplaced{Task: t, Obstacle: model.NoTime, Link: none}
		l.modeCount += len(info.modes)
		for k := range info.modes {
			info.bestYield = max(info.bestYield, info.modes[k].Yield)
		}
		if task.Cast > 0 {
			last, follows := lastOfCast[task.Cast]
			if info.opensCast = !follows; follows {
				info.castAfter = last
				first := &l.tasks[firstOfCast[task.Cast]]
				first.restOfCast = append(first.restOfCast, t)
			} else {
				firstOfCast[task.Cast] = t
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

// describeCoupling needs the tasks that t feeds to have been described.
func (l *Layout) describeCoupling(t int) {
	info := &l.tasks[t]
	for k := range info.modes {
		w := &info.modes[k]
		info.varies = info.varies || w.wastes || w.Yield != info.bestYield
		info.coupled = info.coupled || w.Transfer == model.Blocking || w.MaxWait != none
	}
	draws := 0
	for _, i := range info.out {
		link := &l.Problem.Links[i]
		if isDraw(link) {
			draws++
		}
		info.varies = info.varies || l.stretches(link) && l.tasks[link.To].varies
		info.stores = info.stores || l.stored(link) && l.mayUseBin(link)
	}
	info.shared = draws > 1
	for _, i := range info.in {
		link := &l.Problem.Links[i]
		info.coupled = info.coupled || link.Perishes || link.Holds || l.mayUseBin(link) || model.FeedsFew(l.Problem, link)
	}
	info.coupled = info.coupled && len(info.in) > 0
}

// stretches reports that the link's source makes more when its sink draws more.
func (l *Layout) stretches(link *model.Link) bool {
	return link.To != none && link.Each > 0 && !l.given(link) && !link.CoProduct
}

// given reports that the link's material is there already, or on its way for certain.
func (l *Layout) given(link *model.Link) bool {
	return link.From == none || l.Problem.Tasks[link.From].Keep == model.Fixed
}

// stored reports that the link's bin is chosen with its source and held until further notice.
func (l *Layout) stored(link *model.Link) bool {
	if link.Line != none || link.From == none {
		return link.InBin
	}
	return link.CoProduct || link.To == none && l.firstDraw(link.From) == none
}

// firstDraw is the link with which a task's surplus is cleared out of its bin, or none.
func (l *Layout) firstDraw(t int) int {
	for _, i := range l.tasks[t].out {
		if isDraw(&l.Problem.Links[i]) {
			return i
		}
	}
	return none
}

// isDraw reports that a task draws the link from its source's own product.
func isDraw(link *model.Link) bool { return link.To != none && !link.CoProduct && link.Quantity > 0 }

// Allowed returns the modes in which a task can run.
func (l *Layout) Allowed(t int) []int { return l.tasks[t].allowed }
