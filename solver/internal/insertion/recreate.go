package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// These moves remove related lines and insert them again, which chooses their lots and their material anew.

// relations says which lines could compete for a material. All threads share it.
type relations struct {
	// parts lists each product with all that can go into it or come with it, and users the lines whose products have a part.
	parts, users [][]int
	// urgency lists the lines, the most urgent first.
	urgency []int
}

func newRelations(p *pegging.Plant) *relations {
	r := &relations{parts: make([][]int, len(p.Products)), users: make([][]int, len(p.Products)), urgency: p.ByUrgency()}
	for _, line := range r.urgency {
		if p.Lines[line].Quantity == 0 {
			continue
		}
		product := p.Lines[line].Product
		if r.parts[product] == nil {
			r.parts[product] = partsOf(p, product)
		}
		for _, part := range r.parts[product] {
			r.users[part] = append(r.users[part], line)
		}
	}
	return r
}

func partsOf(p *pegging.Plant, product int) []int {
	parts := []int{product}
	add := func(more ...int) {
		for _, part := range more {
			if !p.Products[part].Unlimited && !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
	}
	for i := 0; i < len(parts); i++ {
		for _, in := range p.Products[parts[i]].Inputs {
			add(in.Products...)
		}
		for _, step := range p.Products[parts[i]].Steps {
			for _, m := range p.Steps[step].Modes {
				for _, co := range m.CoProducts {
					add(co.Product)
				}
			}
		}
	}
	return parts
}

// boldChoice is any way to supply a line.
func boldChoice(r *runner.Rand, near int) pegging.Choice {
	c := pegging.Choice{Near: near, Seed: r.Uint64() | 1, Share: r.Chance(0.5), Wait: r.Chance(0.2), Cut: pegging.Cut(r.Below(int(pegging.Cuts)))}
	c.Binds, c.NoWaste = r.Chance(0.5), r.Chance(0.3)
	if r.Chance(0.4) {
		c.PassOver = r.Float()
	}
	if r.Chance(0.4) {
		c.Substitute = r.Float()
	}
	if r.Chance(0.5) {
		c.Smaller = 1 - 1/(1+10*r.Float()*r.Float())
	}
	if r.Chance(0.3) {
		c.Near = r.Below(1 + near)
	}
	return c
}

// choice is mostly the plain way, with one thing changed.
func (w *walker) choice(line, near int) pegging.Choice {
	if w.rebatching {
		return pegging.Choice{Near: near, Share: true, KeepBatches: true, Seed: w.Uint64() | 1}
	}
	c := pegging.Choice{Near: near, Share: w.Chance(0.8)}
	switch x := w.Float(); {
	case !w.Node(line).Complete && w.wasUnplanned && x < 0.7, x < 0.05:
		return boldChoice(&w.Rand, near)
	case x < 0.2:
		c.Seed, c.Cut = w.Uint64()|1, pegging.Cut(w.Below(int(pegging.Cuts)))
		c.Substitute = float64(w.Below(2))
	case x < 0.35:
		c.Seed, c.PassOver = w.Uint64()|1, 0.4
	case x < 0.42:
		c.Cut = []pegging.Cut{pegging.PartKit, pegging.Merged}[w.Below(2)]
		c.Wait = w.Chance(0.3)
	case x < 0.42+w.splitShare:
		c.Parts, c.Cut = 2+w.Below(1+w.Below(4)), []pegging.Cut{pegging.Equal, pegging.ByRate, pegging.Uneven}[w.Below(3)]
		if c.Cut == pegging.Uneven {
			c.Seed = w.Uint64() | 1
		}
	}
	return c
}

// mayRemove reports that a line's lots are free to change, and that a trial would see what comes of it.
func (w *walker) mayRemove(line int) bool {
	return line != none && w.Lines[line].Quantity > 0 && !(w.Lines[line].Reserved && w.Node(line).Complete && w.Allotted(line) > 0) &&
		(w.place[line] == none || w.place[line] >= w.first) && !slices.Contains(w.lines, line)
}

func (w *walker) addLine(line int) bool {
	if !w.mayRemove(line) {
		return false
	}
	w.lines = append(w.lines, line)
	return true
}

// anyLine picks a line in the window, often one that costs something.
func (w *walker) anyLine() int {
	if line := w.costlyLine(); line != none && w.Chance(0.4) {
		return line
	}
	if w.first >= len(w.list) {
		return none
	}
	return w.Node(w.list[w.first+w.Below(len(w.list)-w.first)]).Line
}

// relot makes one line's lots anew, where they are or nearby.
func (w *walker) relot() bool {
	w.lines = w.lines[:0]
	later, earlier := w.reach(), w.reach()
	return w.addLine(w.anyLine()) && w.recreate(w.Below(2)*(later-earlier), false)
}

// regroup makes the lots of some lines anew that are near each other, and could share or compete for a material.
func (w *walker) regroup() bool {
	w.lines = w.lines[:0]
	line := w.anyLine()
	if !w.addLine(line) {
		return false
	}
	parts := w.parts[w.Lines[line].Product]
	part := parts[w.Below(len(parts))]
	step := 1 - 2*w.Below(2)
	wanted := 2 + w.Below(1+w.Below(7))
	for at, seen := w.place[line]-step*w.Below(8), 0; len(w.lines) < wanted && seen < farthest; at, seen = at+step, seen+1 {
		if at < w.first || at >= len(w.list) {
			continue
		}
		if other := w.list[at]; other < len(w.Lines) && slices.Contains(w.parts[w.Lines[other].Product], part) {
			w.addLine(other)
		}
	}
	if w.Chance(0.7) {
		slices.SortFunc(w.lines, func(a, b int) int { return w.Rank[a] - w.Rank[b] })
	}
	return len(w.lines) > 1 && w.recreate(0, false)
}

// reallot lets a line have its pick of a material before some others that have stock of it.
func (w *walker) reallot() bool {
	w.lines = w.lines[:0]
	line := w.anyLine()
	return w.addLine(line) && w.addRivals(line, 1+w.Below(1+w.Below(4)), true) && w.recreate(-w.Below(2)*w.reach(), false)
}

// addRivals adds some lines that need a part of a line's product. With stocked, they must have stock of it.
func (w *walker) addRivals(line, count int, stocked bool) bool {
	parts := w.parts[w.Lines[line].Product]
	part := parts[w.Below(len(parts))]
	if material := w.obstacles[line].Material; !w.Node(line).Complete && material != none && model.ProductOf(material) != none && w.Chance(0.7) {
		part = model.ProductOf(material)
	}
	users, had := w.users[part], len(w.lines)
	for try := 0; try < 12 && len(users) > 0 && len(w.lines) < had+count; try++ {
		if other := users[w.Below(len(users))]; w.Node(other).Complete && (!stocked || w.hasStock(other, part)) {
			w.addLine(other)
		}
	}
	return len(w.lines) > had
}

// hasStock reports that a line draws, at any remove, on some of a product that it does not decide the making of.
func (w *walker) hasStock(line, product int) bool {
	for _, id := range append(w.Serving(line), line) {
		for _, l := range w.Node(id).In {
			link := w.Link(l)
			from := w.Node(link.From)
			own := model.ProductOf(link.Material)
			if own == none {
				own = w.Steps[model.StepOf(link.Material)].Product
			}
			if own == product && (from.Kind != pegging.Task || from.Firm || from.Line != line) {
				return true
			}
		}
	}
	return false
}

// admit inserts a line that is unplanned, alone or ahead of some that may be in its way. Those may then be left out.
func (w *walker) admit() bool {
	if len(w.missing) == 0 {
		return false
	}
	line := w.missing[w.Below(len(w.missing))]
	if w.lines = w.lines[:0]; w.Node(line).Complete || !w.addLine(line) {
		return false
	}
	switch w.Below(4) {
	case 0:
		w.addRivals(line, 1+w.Below(3), false)
	case 1:
		for range 1 + w.Below(3) {
			w.addLine(w.anyLine())
		}
	case 2:
		// One that has not fitted may only fit together with another, which uses what it leaves or runs between.
		if other := w.missing[w.Below(len(w.missing))]; !w.Node(other).Complete {
			w.addLine(other)
		}
	}
	if stock := w.obstacles[line].Stock; w.obstacles[line].Cause == model.BinsTaken && w.mayDiscard(stock) && w.Chance(0.3) {
		w.Discard(w.SupplyOf(stock), true)
	}
	return w.recreate(0, w.Chance(0.3))
}

// resupply makes the lots anew that a pinned task draws on, since to remove its line leaves them as they are.
func (w *walker) resupply() bool {
	id := w.costlyTask()
	if id == none || w.Node(id).Start == none {
		return false
	}
	w.near, w.reachFrom = w.Node(id).Start, w.first
	return w.Resupply(id, boldChoice(&w.Rand, w.near))
}

// putOff leaves out a line that may be late, in a sweep.
func (w *walker) putOff() bool {
	line := w.anyLine()
	if w.lines = w.lines[:0]; !w.sweeping || !w.mayRemove(line) || !w.mayPutOff(line) {
		return false
	}
	w.Remove(line)
	return len(w.Reopened()) == 1
}

// rescue gives a lot that would spoil to a line that can use it, ahead of all else.
func (w *walker) rescue() bool {
	if len(w.spoiling) == 0 {
		return false
	}
	supply := w.spoiling[w.Below(len(w.spoiling))]
	product := model.ProductOf(w.Node(supply).Material)
	if product == none {
		product = w.Steps[model.StepOf(w.Node(supply).Material)].Product
	}
	w.lines = w.lines[:0]
	if users := w.users[product]; len(users) == 0 || !w.addLine(users[w.Below(1+w.Below(len(users)))]) {
		return false
	}
	if w.Node(supply).Discarded {
		w.Discard(supply, false)
	}
	line := w.lines[0]
	givenUp := w.giveUpPerishable()
	w.Remove(line)
	w.near, w.reachFrom = 0, 0
	if _, ok := w.Supply(line, pegging.Choice{Cut: pegging.Cut(w.Below(2)), Without: givenUp}); !ok {
		return false
	}
	w.enter(line, min(len(w.list), w.first+w.Below(2)*w.reach()), false)
	for _, other := range w.Reopened() {
		if w.Node(other).Complete {
			continue
		}
		if _, ok := w.Supply(other, pegging.Choice{Without: givenUp}); !ok {
			return false
		}
		w.enter(other, len(w.list), false)
	}
	return true
}

// giveUpPerishable drops a task, now and then, that draws on stock which does not keep. It returns that stock.
func (w *walker) giveUpPerishable() (stock []int) {
	id := w.anyTask()
	if id == none || w.Chance(0.3) {
		return nil
	}
	for _, l := range w.Node(id).In {
		if from := w.Node(w.Link(l).From); from.Kind == pegging.Supply && w.Stock[from.Given].Expires != model.Forever {
			stock = append(stock, from.Given)
		}
	}
	if stock != nil {
		w.Drop(id)
	}
	return stock
}

// recreate removes the walker's lines and inserts them again in their order, the first shifted by some positions.
// With leaveOut the last is not inserted.
func (w *walker) recreate(shift int, leaveOut bool) bool {
	w.positions = w.positions[:0]
	for _, line := range w.lines {
		w.positions = append(w.positions, w.positionOf(line))
	}
	if w.place[w.lines[0]] != none {
		w.positions[0] = w.boundary(w.positions[0] + shift)
	}
	w.wasUnplanned = !w.Node(w.lines[0]).Complete
	idle := w.idle(w.lines)
	for _, line := range w.lines {
		w.ruin(line)
	}
	asked := len(w.lines)
	for _, line := range w.Reopened() {
		if !slices.Contains(w.lines, line) {
			w.lines, w.positions = append(w.lines, line), append(w.positions, w.place[line])
		}
	}
	if leaveOut && len(w.lines) > 1 {
		w.Remove(last(w.lines))
		w.obstacles[last(w.lines)] = unexplained
		w.lines = w.lines[:len(w.lines)-1]
	}
	for i, line := range w.lines {
		w.near, w.reachFrom = w.timeAt(w.positions[i]), max(w.first, w.positions[i]-farthest)
		obstacle, ok := w.supply(line, w.choice(line, max(w.near, w.EarliestFor(line))))
		if !ok && (i == 0 || !w.wasUnplanned) {
			return false
		} else if !ok {
			w.obstacles[line] = obstacle
			continue
		}
		w.wasUnplanned = w.wasUnplanned && w.place[line] == none
		w.enter(line, w.positions[i], w.Chance(0.9))
	}
	// Goods change hands, but none are made anew while their like goes to nobody.
	return leaveOut || len(w.Stock)+len(w.Tasks) == 0 || !model.Exceeds(w.idle(w.lines[:asked]), idle)
}

// idle is how much there is of some lines' products that goes to nobody.
func (w *walker) idle(lines []int) (quantity float64) {
	for _, line := range lines {
		quantity += w.Idle(w.Lines[line].Product)
	}
	return quantity
}

// ruin takes all from a line, or only one lot if it has very many.
func (w *walker) ruin(line int) {
	const many = 12
	if in := w.Node(line).In; len(in) > many {
		if id := w.Link(in[w.Below(len(in))]).From; w.Node(id).Kind == pegging.Task && !w.Node(id).Firm {
			w.Drop(id)
			return
		}
	}
	w.Remove(line)
}

// positionOf is where a line's own work begins in the list. One that has none takes any place.
func (w *walker) positionOf(line int) int {
	if w.place[line] == none {
		if w.Chance(0.4) {
			return len(w.list)
		}
		return w.boundary(w.first + w.Below(1+len(w.list)-w.first))
	}
	position := w.place[line]
	for position > w.first && w.Node(w.list[position-1]).Kind == pegging.Task && w.Node(w.list[position-1]).Line == line {
		position--
	}
	if tasks := w.Serving(line); len(tasks) == 0 {
		// What it has from stock may have to be made now, in time for its Due.
		position = w.first
		for position < len(w.list) && w.timeAt(position) < w.Lines[line].Due-2*int(w.scale) {
			position += 1 + (len(w.list)-w.first)/32
		}
		return w.boundary(position - w.Below(2)*w.reach())
	}
	return position
}

// timeAt is about when the work at a position starts.
func (p *Plan) timeAt(position int) int {
	for at := min(position, len(p.list)-1); at >= 0; at-- {
		if id := p.list[at]; id >= len(p.Lines) && p.Slots.Items[id].Mode != none {
			return max(0, p.Slots.Items[id].Start)
		}
	}
	return 0
}
