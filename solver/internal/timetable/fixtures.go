package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// checkFixture keeps the Needs of a link's source with the lot until its sink ends.
func (tt *Timetable) checkFixture(i int, sink *booking, book bool) violation {
	link := &tt.Problem.Links[i]
	source := &tt.at[link.From]
	fixed, until := tt.fixed(link.From), tt.fixturesBusyUntil(source, max(0, source.keptUntil), sink.end, true)
	switch {
	case fixed && (until != none || tt.frozenLacksFixtures(source, sink.end)):
		tt.fail(link.To, model.CannotFollow, i)
		return violation{kind: infeasible, task: none}
	case until != none:
		return tt.demand(link.To, violation{startLater, link.From, source.spec.Hours.Setup.Add(until, source.setup), i})
	case book && fixed:
		tt.keepFixtures(source, tt.fixturesNeededUntil(link.From))
	case book:
		tt.keepFixtures(source, max(source.keptUntil, sink.end))
	}
	return violation{}
}

// frozenLacksFixtures reports that Fixed work which has yet to start finds a Fixed task's Needs
// overbooked before a time. Work that has started has them, whatever their number.
func (tt *Timetable) frozenLacksFixtures(source *booking, until int) bool {
	if tt.fixturesBusyUntil(source, max(0, source.end), until, false) == none {
		return false
	}
	for t := range tt.at {
		if b := &tt.at[t]; tt.fixed(t) && b.start >= 0 && slices.ContainsFunc(b.spec.uses, func(u use) bool {
			shared := slices.ContainsFunc(source.spec.uses, func(own use) bool { return own.resource == u.resource && own.run > 0 })
			return shared && tt.profiles[u.resource].busyUntil(max(0, b.begin, source.end), min(b.keptUntil, until), tt.Problem.Resources[u.resource].Count) != none
		}) {
			return true
		}
	}
	return false
}

// fixturesBusyUntil is the end of the last time in a span at which a task's Needs are overbooked, or
// with more would be by one more use. It is none if there is no such time.
func (tt *Timetable) fixturesBusyUntil(b *booking, from, to int, more bool) int {
	until := none
	for _, u := range b.spec.uses {
		room := tt.Problem.Resources[u.resource].Count
		if more {
			room -= u.run
		}
		if u.run > 0 {
			until = max(until, tt.profiles[u.resource].busyUntil(from, to, room))
		}
	}
	return until
}

// fixturesNeededUntil is when a Fixed task's Needs come free: forever while an order's task that they
// wait for is not placed. Work for stock comes last, and has them only if they are still free.
func (tt *Timetable) fixturesNeededUntil(t int) int {
	until := tt.at[t].end
	for _, i := range tt.tasks[t].out {
		switch link := &tt.Problem.Links[i]; {
		case !link.Holds:
		case tt.placed(link.To):
			until = max(until, tt.at[link.To].end)
		case !tt.toStock(link.To):
			return forever
		}
	}
	return until
}

func (tt *Timetable) keepFixtures(b *booking, until int) {
	for _, u := range b.spec.uses {
		tt.hold(u.resource, b.keptUntil, until, u.run)
		tt.hold(u.resource, until, b.keptUntil, -u.run)
	}
	tt.set(&b.keptUntil, until)
}
