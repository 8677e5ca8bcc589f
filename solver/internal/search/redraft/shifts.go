package redraft

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// further picks a later position: each doubling of the distance is as likely as the last.
func (w *walker) further(position int) int {
	last := len(w.draft.Sequence) - 1
	// The end of the plan is a place of its own: what comes last has nothing to overlap with.
	if w.thread.Below(16) == 0 {
		return last
	}
	return min(last, position+int(math.Pow(float64(last-position+1), w.thread.Float())))
}

// shift takes the block at one end of the window to the other, with those that must go along.
// With lot set, all of its lot that is in the window goes.
func (w *walker) shift(last int, lot bool) bool {
	m := &w.move
	if last == m.from {
		return false
	}
	m.to = last + 1
	m.window = append(m.window[:0], w.draft.Sequence[m.from:m.to]...)
	if w.thread.Below(2) == 0 {
		return w.pull(m.window[len(m.window)-1], lot)
	}
	return w.push(m.window[0], lot)
}

// pull brings a block to the front of the window, with what feeds it.
func (w *walker) pull(block int, lot bool) bool {
	window := w.move.window
	slices.Reverse(window)
	moved := w.carry(block, lot, func(b *timetable.Block) []int { return b.After })
	slices.Reverse(window)
	return moved
}

// push sends a block to the back of the window, with what it feeds.
func (w *walker) push(block int, lot bool) bool {
	return w.carry(block, lot, func(b *timetable.Block) []int { return b.Before })
}

// carry moves a block to the end of the window, along with each that is bound to one that moves.
func (w *walker) carry(block int, lot bool, boundTo func(*timetable.Block) []int) bool {
	m, blocks := &w.move, w.tt.Blocks
	staying := m.window[:0]
	m.rest = m.rest[:0]
	for _, b := range m.window {
		goes := b == block || lot && blocks[b].Lot == blocks[block].Lot
		for _, other := range boundTo(&blocks[b]) {
			goes = goes || m.taken[other]
		}
		if m.taken[b] = goes; goes {
			m.rest = append(m.rest, b)
		} else {
			staying = append(staying, b)
		}
	}
	copy(m.window[len(staying):], m.rest)
	for _, b := range m.rest {
		m.taken[b] = false
		w.free(b)
	}
	return len(staying) > 0
}

// free mostly drops the wishes of a block that moves, since they were made for its old place.
func (w *walker) free(block int) {
	if w.thread.Below(20) > 0 {
		for _, t := range w.tt.Blocks[block].Tasks {
			w.wish(t, noWish)
		}
	}
}

// swap exchanges the blocks at the two ends of the window.
func (w *walker) swap(last int) bool {
	m := &w.move
	if last == m.from {
		return false
	}
	m.to = last + 1
	m.window = append(m.window[:0], w.draft.Sequence[m.from:m.to]...)
	first, second := m.window[0], m.window[len(m.window)-1]
	pulled := w.pull(second, false)
	return w.push(first, false) || pulled
}
