package timetable

import "github.com/rollplan/rollplan/solver/internal/model"

// checkFixture keeps the Needs of a link's source with the lot until its sink ends.
func (tt *Timetable) checkFixture(i int, sink *booking, book bool) violation {
	link := &tt.Problem.Links[i]
	source := &tt.at[link.From]
	if tt.fixed(link.From) {
		// They are booked until further notice, so only other Fixed work can be in the way.
		if tt.fixturesBusyUntil(source, max(0, source.end), sink.end, false) != none {
			tt.fail(link.To, model.CannotFollow, i)
			return violation{kind: infeasible, task: none}
		}
		if book {
			tt.keepFixtures(source, tt.fixturesNeededUntil(link.From))
		}
		return violation{}
	}
	if until := tt.fixturesBusyUntil(source, source.keptUntil, sink.end, true); until != none {
		return tt.demand(link.To, violation{startLater, link.From, source.spec.Hours.Setup.Add(until, source.setup), i})
	}
	if book {
		tt.keepFixtures(source, max(source.keptUntil, sink.end))
	}
	return violation{}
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

// fixturesNeededUntil is when a Fixed task's Needs come free: forever while a task that they wait for is not placed.
func (tt *Timetable) fixturesNeededUntil(t int) int {
	until := tt.at[t].end
	for _, i := range tt.tasks[t].out {
		switch link := &tt.Problem.Links[i]; {
		case !link.Holds:
		case tt.placed(link.To):
			until = max(until, tt.at[link.To].end)
		default:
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
