package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Draft is all that decides a timetable: which blocks are placed, in what order, and how.
type Draft struct {
	// Sequence has each block after its Before blocks.
	Sequence []int
	Splits   []int
	Wishes   []Wish
}

// NewDraft returns a draft of the plain split of each line, with no wishes and no make-to-stock
// work. Its Sequence is in no useful order until it is sorted.
func (l *Layout) NewDraft() *Draft {
	p := l.Problem
	d := &Draft{Splits: make([]int, len(p.Lines)), Wishes: slices.Repeat([]Wish{{Mode: none}}, len(p.Tasks))}
	for i, line := range p.Lines {
		if d.Splits[i] = max(0, l.OnlySplit[i]); line.ToStock && l.OnlySplit[i] == none {
			d.Splits[i] = none
		} else {
			d.Sequence = append(d.Sequence, l.LineBlocks[i][d.Splits[i]]...)
		}
	}
	return d
}

// Clone returns a copy that shares nothing.
func (d *Draft) Clone() *Draft {
	return &Draft{slices.Clone(d.Sequence), slices.Clone(d.Splits), slices.Clone(d.Wishes)}
}

// Sort puts the sequence in the given order as far as the blocks' inputs allow: a block that comes
// early takes those that feed it along.
func (l *Layout) Sort(d *Draft, compare func(a, b int) int) {
	if len(d.Sequence) == 0 {
		return
	}
	slices.SortStableFunc(d.Sequence, compare)
	d.Sequence, _ = model.Sorted(l.blocksBefore(), d.Sequence)
}

func (l *Layout) blocksBefore() [][]int {
	before := make([][]int, len(l.Blocks))
	for b := range before {
		before[b] = l.Blocks[b].Before
	}
	return before
}

// Build empties the timetable and places a draft, changing the draft where it must: afterwards
// placing its sequence with its wishes gives the same timetable. It returns what fits nowhere.
func (tt *Timetable) Build(d *Draft) []model.Unplaced {
	const attempts = 4
	given, wished := d.Sequence, d.Sequence
	var saved, shutOut, leftBefore []int
	rivals := false
	tt.wasted = 0
	clear(tt.tooTight)
	// What is left in a bin for good can shut out a later block, which then has to go first.
	for attempt := 1; ; attempt++ {
		tt.Undo(0)
		d.Sequence = make([]int, 0, len(wished))
		left, unplaced := tt.placeAll(d, wished)
		if len(left) == 0 {
			return nil
		}
		if tt.interrupted() || tt.wasted > wastedPerBuild {
			d.Sequence = wished
			return unplaced
		}
		if saved == nil && slices.ContainsFunc(unplaced, expired) {
			saved = tt.orderPerishable(d, wished)
			wished, _ = model.Sorted(tt.blocksBefore(), slices.Concat(saved, wished))
			attempt--
			continue
		}
		for _, u := range unplaced {
			switch block := tt.BlockOf[u.Task]; {
			case block == none:
			case u.Obstacle == model.ShortOfInput || tt.leavesCoProduct(block):
				rivals = true
			default:
				shutOut = append(shutOut, block)
			}
		}
		crowded := len(d.Sequence) > 0 && slices.ContainsFunc(unplaced, tt.crowdedOut)
		if slices.Equal(left, leftBefore) && !slices.ContainsFunc(unplaced, forbidden) {
			// They have just gone first in vain.
			attempt = max(attempt, attempts)
		}
		leftBefore = left
		switch {
		case crowded && attempt == attempts-1 && slices.ContainsFunc(unplaced, forbidden):
			// Going first has not helped, so the family that may not be followed goes last.
			wished = slices.Concat(saved, tt.withoutFamilies(d.Sequence, unplaced), left, d.Sequence)
		case crowded && attempt < attempts:
			wished = slices.Concat(saved, left, d.Sequence)
		case crowded && attempt == attempts && rivals:
			// Blocks vie for a scarce input or for room that is taken for good: the last as given go without.
			wished = slices.Concat(saved, shutOut, given)
		default:
			d.Sequence = wished
			return unplaced
		}
		wished, _ = model.Sorted(tt.blocksBefore(), wished)
	}
}

func forbidden(u model.Unplaced) bool { return u.Obstacle == model.Forbidden }

// withoutFamilies returns the blocks that run none of the families which some work may not follow.
func (tt *Timetable) withoutFamilies(blocks []int, unplaced []model.Unplaced) []int {
	barring := func(t int) bool {
		return slices.ContainsFunc(unplaced, func(u model.Unplaced) bool { return forbidden(u) && u.Family == tt.at[t].spec.Family })
	}
	return slices.DeleteFunc(slices.Clone(blocks), func(b int) bool { return slices.ContainsFunc(tt.Blocks[b].Tasks, barring) })
}

// leavesCoProduct reports that a block makes a co-product that nothing uses.
func (tt *Timetable) leavesCoProduct(block int) bool {
	unused := func(l int) bool {
		link := &tt.Problem.Links[l]
		return link.CoProduct && link.To == none && link.Line == none && link.Quantity > 0
	}
	return slices.ContainsFunc(tt.Blocks[block].Tasks, func(t int) bool { return slices.ContainsFunc(tt.tasks[t].out, unused) })
}

// crowdedOut reports that other blocks may be to blame.
func (tt *Timetable) crowdedOut(u model.Unplaced) bool {
	if u.Obstacle == model.BinsTaken || u.Obstacle == model.ShortOfInput || u.Obstacle == model.Forbidden {
		return true
	}
	return u.Obstacle == model.CannotFollow && (u.Link == none || tt.BlockOf[tt.Problem.Links[u.Link].From] != tt.BlockOf[u.Task])
}

// wastedPerBuild is how many placings may go into blocks that find no room before a build tries no
// further orders. A line that has wasted wastedPerLine gets no more tries for its other lots.
const wastedPerBuild, wastedPerLine = 60_000, 10_000

// placeAll appends blocks to the draft as they are placed. One that waits for a bin or a machine
// that a later block frees gets another turn.
func (tt *Timetable) placeAll(d *Draft, blocks []int) (left []int, unplaced []model.Unplaced) {
	wasted, obstacles := map[int]int{}, map[int]model.Unplaced{}
	for {
		left, unplaced = nil, nil
		// A line's lots are alike: once one has failed on all machines, the others get a plain try.
		failed := map[int]bool{}
		for _, b := range blocks {
			line, before := tt.Blocks[b].Line, tt.placings
			switch {
			case slices.ContainsFunc(tt.Blocks[b].Before, func(in int) bool { return !tt.Holds(in) }):
				left = append(left, b)
			case wasted[line] > wastedPerLine:
				left, unplaced = append(left, b), append(unplaced, obstacles[line])
			case tt.Place(b, d.Wishes) || !failed[line] && !tt.tooTight[b] && tt.placeOnAnyModes(b, d.Wishes):
				d.Sequence = append(d.Sequence, b)
				left, unplaced = tt.placeForbidden(d, left, unplaced)
			default:
				left, unplaced = append(left, b), append(unplaced, tt.obstacle)
				failed[line], obstacles[line] = true, tt.obstacle
				tt.tooTight[b] = tt.obstacle.Obstacle == model.CannotFollow
				wasted[line] += tt.placings - before
				tt.wasted += tt.placings - before
			}
		}
		if len(left) == 0 || len(left) == len(blocks) {
			return left, unplaced
		}
		blocks = left
	}
}

// placeForbidden tries the blocks again that may not follow what their machines ran last, since that has
// just changed. By the end of the list, the machines may be back at a family that they may not follow.
func (tt *Timetable) placeForbidden(d *Draft, left []int, unplaced []model.Unplaced) ([]int, []model.Unplaced) {
	const mostRefusals = 4
	refusals := 0
	unplaced = slices.DeleteFunc(unplaced, func(u model.Unplaced) bool {
		if !forbidden(u) || refusals == mostRefusals || tt.BlockOf[u.Task] == none {
			return false
		}
		block := tt.BlockOf[u.Task]
		if !slices.Contains(left, block) || !tt.Place(block, d.Wishes) {
			refusals++
			return false
		}
		d.Sequence = append(d.Sequence, block)
		left = slices.DeleteFunc(left, func(b int) bool { return b == block })
		return true
	})
	return left, unplaced
}

// AddStock places each make-to-stock line that fits into a timetable of the draft. It moves no run.
func (tt *Timetable) AddStock(d *Draft) {
	before := tt.blocksBefore()
	for i, line := range tt.Problem.Lines {
		for split := 0; line.ToStock && d.Splits[i] == none && split < len(tt.LineBlocks[i]); split++ {
			own := tt.LineBlocks[i][split]
			if len(own) == 0 {
				continue
			}
			blocks, _ := model.Sorted(before, own)
			blocks = slices.DeleteFunc(blocks, func(b int) bool { return tt.Blocks[b].Line != i })
			mark, placed := tt.Mark(), len(d.Sequence)
			if left, _ := tt.placeAll(d, blocks); len(left) == 0 {
				d.Splits[i] = split
			} else {
				tt.Undo(mark)
				d.Sequence = d.Sequence[:placed]
			}
		}
	}
}
