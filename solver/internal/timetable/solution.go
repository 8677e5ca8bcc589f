package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
)

// Solution reads off the timetable of a draft.
func (tt *Timetable) Solution(d *Draft) *model.Solution {
	p := tt.Problem
	s := &model.Solution{
		Splits: slices.Clone(d.Splits), Tasks: make([]model.Placement, len(p.Tasks)), Links: make([]model.Passage, len(p.Links)),
	}
	for t := range s.Tasks {
		s.Tasks[t] = tt.Placement(t)
	}
	for i := range p.Links {
		if link := &p.Links[i]; link.To != none && tt.placed(link.To) {
			tt.passages[i].Quantity = tt.carried(link, &tt.at[link.To])
			if tt.fixed(link.To) {
				tt.passages[i].Quantity = cmp.Or(link.Previous.Quantity, link.Quantity)
			}
		}
	}
	for i := range p.Links {
		s.Links[i] = tt.passageOf(i)
	}
	scorer := objective.NewScorer(p)
	score := scorer.Measure(s.Tasks, tt.setup)
	s.Values = scorer.Values(&score)
	return s
}

func (tt *Timetable) passageOf(i int) model.Passage {
	link := &tt.Problem.Links[i]
	switch {
	case link.From != none && !tt.placed(link.From):
		return model.Passage{Bin: none}
	case link.To != none && !tt.placed(link.To):
		// What was set aside for make-to-stock work that found no room is still in its bin.
		if tt.given(link) || link.CoProduct {
			return model.Passage{Bin: tt.passages[i].Bin}
		}
		return model.Passage{Bin: none}
	case link.To != none:
		return tt.passages[i]
	case link.Line != none || link.From == none:
		return model.Passage{Bin: tt.passages[i].Bin, Quantity: link.Quantity}
	}
	passage := model.Passage{Bin: tt.passages[i].Bin, Quantity: tt.storedQuantity(i)}
	if !tt.stored(link) {
		passage.Bin = tt.passages[tt.firstDraw(link.From)].Bin
	}
	return passage
}
