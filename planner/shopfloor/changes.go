package shopfloor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// mostNamed is how many jobs a line of changes names.
const mostNamed = 3

// leastPutOff keeps jobs that merely slip over the end of the frozen part out of those lines.
const leastPutOff = 8 * time.Hour

// leastDrift does so for running jobs that end a few minutes sooner or later.
const leastDrift = 15 * time.Minute

// MustAct reports whether the floor must act on a change: work that it was given as fixed is
// different, or the frozen part has other jobs than were foreseen. New times for work that was only
// provisional are not such a change, and nor is work that is over.
func (p *Plan) MustAct(c planner.Change) bool {
	switch {
	case p.isPutOff(c) || p.isCutShort(c):
		return true
	case !c.Frozen || c.After != nil && c.After.Status == planner.Done || drifts(c) || p.hasMovedAlready(c):
		return false
	case c.Before == nil || c.After == nil || firm(c.Before.Status):
		return true
	}
	return movesMachine(c) || resized(c)
}

// isPutOff reports work that was foreseen for the hours now frozen, and is gone or now well after them.
func (p *Plan) isPutOff(c planner.Change) bool {
	if c.Before == nil || c.Frozen || !c.Before.Start.Before(p.FrozenEnd) || c.Before.Status == planner.Done {
		return false
	}
	return c.After == nil || c.After.Start.Sub(p.FrozenEnd) > leastPutOff
}

// isCutShort reports a job that was to be running still, and has ended with less.
func (p *Plan) isCutShort(c planner.Change) bool {
	if c.Before == nil || c.After == nil || c.After.Status != planner.Done {
		return false
	}
	return c.Before.End.After(p.Start) && resized(c) && c.After.Quantity < c.Before.Quantity
}

// hasMovedAlready reports a job that the floor itself has begun on another machine.
func (p *Plan) hasMovedAlready(c planner.Change) bool {
	return c.Before != nil && c.After != nil && c.After.Status == planner.Running && c.After.Start.Before(p.Start) && movesMachine(c) && !resized(c)
}

// drifts reports a running job that is as it was, but for a few minutes at its end.
func drifts(c planner.Change) bool {
	if c.Before == nil || c.After == nil || c.After.Status != planner.Running || movesMachine(c) || resized(c) {
		return false
	}
	return !c.After.End.Equal(c.Before.End) && c.After.End.Sub(c.Before.End).Abs() < leastDrift
}

func movesMachine(c planner.Change) bool {
	return planner.Key(c.Before.Machine) != planner.Key(c.After.Machine)
}

func resized(c planner.Change) bool {
	return words.Rounded(c.Before.Quantity) != words.Rounded(c.After.Quantity)
}

// notice is one kind of change on a machine. They are told in this order.
type notice int

const (
	scrapped notice = iota
	cutShort
	dropped
	putOff
	movedAway
	added
	movedHere
	otherQuantity
	delayed
	advanced
	otherwise
	noticeKinds
)

var noticeOpenings = [noticeKinds]string{
	dropped: "Do not run", putOff: "Put off", movedAway: "Moved away", added: "New", movedHere: "Moved here", otherQuantity: "Other quantity",
	scrapped: "Scrapped", cutShort: "Cut short", delayed: "Later", advanced: "Earlier", otherwise: "Changed",
}

// addChanges sums up, for each machine and person, the changes that the floor must act on.
func (p *Plan) addChanges() {
	lists := map[string]*List{}
	for _, l := range p.MachineLists {
		lists[planner.Key(l.Name)] = l
	}
	people := map[string]*List{}
	for _, l := range p.PeopleLists {
		people[planner.Key(l.Name)] = l
	}
	named := map[*List]*[noticeKinds][]string{}
	for _, c := range p.Changes {
		if !p.MustAct(c) {
			continue
		}
		tell := func(l *List, kind notice, job string) {
			if l == nil {
				return
			}
			if named[l] == nil {
				named[l] = new([noticeKinds][]string)
			}
			named[l][kind] = append(named[l][kind], job)
			if c.Cause != "" {
				l.Causes = appendNew(l.Causes, c.Cause)
			}
		}
		p.notices(c, func(machine string, kind notice, job string) { tell(lists[planner.Key(machine)], kind, job) })
		peopleNotices(c, func(person string, kind notice, job string) { tell(people[planner.Key(person)], kind, job) })
	}
	for l, kinds := range named {
		for kind, jobs := range kinds {
			if len(jobs) > 0 {
				l.Changes = append(l.Changes, noticeOpenings[kind]+": "+strings.Join(words.AtMost(mostNamed, jobs), "; ")+".")
			}
		}
	}
}

// notices tells each machine that a change concerns.
func (p *Plan) notices(c planner.Change, tell func(machine string, kind notice, job string)) {
	task := cmp.Or(c.After, c.Before)
	job := fmt.Sprintf("%s (%s)", LotName(task), task.Product)
	amount := func(t *planner.Task) string { return words.Amount(t.Quantity, p.Unit(t.Product)) }
	switch {
	case c.After == nil:
		tell(task.Machine, dropped, job+" of "+p.when(task.Start))
	case c.Before == nil:
		tell(task.Machine, added, job+" at "+p.when(task.Start))
	case p.isCutShort(c) && c.After.Quantity == 0 && c.After.Scrapped > 0:
		tell(task.Machine, scrapped, fmt.Sprintf("%s, all %s", job, amount(c.Before)))
	case p.isCutShort(c):
		tell(task.Machine, cutShort, fmt.Sprintf("%s, with %s of %s made", job, amount(c.After), amount(c.Before)))
	case p.isPutOff(c):
		tell(c.Before.Machine, putOff, job+" to "+words.ShortTime(task.Start))
	case movesMachine(c):
		tell(c.Before.Machine, movedAway, job+" to "+c.After.Machine)
		tell(c.After.Machine, movedHere, job+" at "+p.when(task.Start))
	case resized(c):
		tell(task.Machine, otherQuantity, fmt.Sprintf("%s at %s is %s, not %s", job, p.when(task.Start), amount(c.After), amount(c.Before)))
	case c.After.Start.After(c.Before.Start):
		tell(task.Machine, delayed, job+" at "+p.when(task.Start))
	case c.After.Start.Before(c.Before.Start):
		tell(task.Machine, advanced, job+" at "+p.when(task.Start))
	default:
		tell(task.Machine, otherwise, job+": "+WhatChanged(c))
	}
}

// peopleNotices tells those who were to do a task, and those who now do it.
func peopleNotices(c planner.Change, tell func(person string, kind notice, job string)) {
	was, is := usersOf(c.Before), usersOf(c.After)
	job := func(t *planner.Task) string {
		return fmt.Sprintf("%s (%s) on %s at %s", LotName(t), t.Product, t.Machine, words.ShortTime(t.Start))
	}
	for _, person := range was {
		if !slices.Contains(is, person) {
			tell(person, dropped, job(c.Before))
		}
	}
	for _, person := range is {
		kind := added
		if slices.Contains(was, person) {
			kind = otherwise
		}
		tell(person, kind, job(c.After))
	}
}

func usersOf(t *planner.Task) []string {
	var names []string
	if t != nil {
		for _, a := range t.Resources {
			names = appendNew(names, a.Resource)
		}
	}
	return names
}

// WhatChanged says in a few words how a task differs from the plan in force.
func WhatChanged(c planner.Change) string {
	switch {
	case c.Before == nil:
		return "new task, quantity " + words.Amount(c.After.Quantity, "")
	case c.After == nil:
		return "removed"
	}
	var what []string
	if movesMachine(c) {
		what = append(what, "moved from "+c.Before.Machine)
	}
	if !c.After.Start.Equal(c.Before.Start) {
		what = append(what, timeShift(c.After.Start.Sub(c.Before.Start)))
	}
	if resized(c) {
		what = append(what, fmt.Sprintf("quantity %s, was %s", words.Amount(c.After.Quantity, ""), words.Amount(c.Before.Quantity, "")))
	}
	switch {
	case what != nil:
		return strings.Join(what, "; ")
	case !c.After.End.Equal(c.Before.End):
		return "ends " + timeShift(c.After.End.Sub(c.Before.End))
	case c.Kind != planner.Moved:
		return string(c.Kind)
	case !c.Before.SetupStart.Equal(c.After.SetupStart):
		return "another setup"
	case !slices.Equal(c.Before.Resources, c.After.Resources):
		return "other people or tools"
	}
	return "another bin"
}

// timeShift words a move in time: "20 min later".
func timeShift(by time.Duration) string {
	if by < 0 {
		return words.Minutes(int(-by.Minutes())) + " earlier"
	}
	return words.Minutes(int(by.Minutes())) + " later"
}

// ChangesInBrief counts the changes that the floor must act on, and the rest.
func (p *Plan) ChangesInBrief() string {
	act := 0
	for _, c := range p.Changes {
		if p.MustAct(c) {
			act++
		}
	}
	text := "Nothing in the frozen part needs the floor to act."
	if act > 0 {
		text = fmt.Sprintf("The floor must act on %s in the frozen part.", words.Count(act, "change"))
	}
	switch rest := len(p.Changes) - act; {
	case rest > 0:
		return fmt.Sprintf("%s Work that was not frozen, or is over, has %s.", text, words.Count(rest, "change"))
	case act == 0:
		return "Nothing has changed."
	}
	return text
}
