package page

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// list is a work list in words, for the page and the mail.
type list struct {
	Title  string
	Person bool
	// Stops are its downtime.
	Changes, Stops []string
	Cards          []card
	// Later says how many jobs are left out, if any are.
	Later string
}

// card is a job in words.
type card struct {
	// Begin and End are minutes from Plan start.
	Begin, End int
	// Day is set on the first job that starts on it.
	Day, Time, Title string
	Weekday          string
	// Facts are its setup, bins, people, tools and remarks. Shares are the orders of a shared lot or a load.
	Facts, Shares []string
	// Kind is "run", "chore" or "scrap".
	Kind       string
	Firm, Late bool
}

// newLists words the jobs that begin before a time.
func newLists(p *shopfloor.Plan, lists []*shopfloor.List, until time.Time) []list {
	var all []list
	for _, l := range lists {
		worded, day := list{Title: words.Line(l.Title()), Person: slices.Contains(p.PeopleLists, l)}, ""
		for _, change := range l.Changes {
			worded.Changes = append(worded.Changes, words.Line(change))
		}
		for _, c := range l.Closed {
			if c.Downtime && c.To.After(p.Start) && c.From.Before(until) {
				worded.Stops = append(worded.Stops, words.Line(stopWord(worded.Person)+" "+period(c.From, c.To)+". "+c.Reason))
			}
		}
		for _, j := range l.Until(until) {
			c := newCard(j, worded.Person, p.Start)
			c.Begin, c.End = int(j.Begin.Sub(p.Start).Minutes()), int(j.End.Sub(p.Start).Minutes())
			if next := j.Start.Format("Monday 2 January"); next != day {
				c.Day, day = next, next
			}
			worded.Cards = append(worded.Cards, c)
		}
		if later := len(l.Jobs) - len(worded.Cards); later > 0 {
			worded.Later = fmt.Sprintf("This page ends on %s. The plan has %s after that.", words.ShortTime(until), words.Count(later, "job"))
		}
		all = append(all, worded)
	}
	return all
}

func newCard(j *shopfloor.Job, ofPerson bool, planStart time.Time) card {
	c := card{Weekday: j.Start.Format("Mon"), Time: j.Start.Format("15:04"), Title: j.What(), Kind: "chore", Firm: j.Firm(), Late: j.Late}
	if j.End.After(j.Start) {
		c.Time += "–" + since(j.Start, j.End)
	}
	switch j.Kind {
	case shopfloor.Run:
		c.Kind, c.Title = "run", c.Title+", for "+j.Whom()
	case shopfloor.Scrap:
		c.Kind, c.Time = "scrap", "by "+c.Time
	}
	if ofPerson && j.Kind == shopfloor.Run {
		c.Title = j.Machine + ": " + c.Title
	}
	c.Title = words.Line(c.Title)
	fact := func(opening, text string) {
		if text != "" {
			c.Facts = append(c.Facts, words.Capital(words.Line(opening+text)))
		}
	}
	if j.Kind == shopfloor.Run && j.Start.Before(planStart) {
		fact("", "under way")
	} else if j.Begin.Before(j.Start) {
		fact("Set up from ", strings.TrimSuffix(since(j.Start, j.Begin)+": "+j.Changeover, ": "))
	}
	fact("", j.Route())
	fact("People: ", strings.Join(j.People, ", "))
	fact("Tools: ", strings.Join(j.Tools, ", "))
	fact("", strings.Join(j.Remarks, "; "))
	if j.Shared() {
		c.Shares = shareLines(j)
	}
	return c
}

func shareLines(j *shopfloor.Job) []string {
	var lines []string
	for _, s := range j.Shares {
		line := s.Name() + ": " + words.Amount(s.Quantity, s.Task.Unit)
		if s.Task.Product != j.Product {
			line += " of " + s.Task.Product
		}
		lines = append(lines, words.Line(line))
	}
	return lines
}

// since gives a time as briefly as it can be told from another.
func since(from, t time.Time) string {
	if t.YearDay() == from.YearDay() && t.Year() == from.Year() {
		return t.Format("15:04")
	}
	return words.Near(from, t)
}

func period(from, to time.Time) string { return words.ShortTime(from) + " to " + since(from, to) }

func stopWord(ofPerson bool) string {
	if ofPerson {
		return "Away"
	}
	return "Down"
}
