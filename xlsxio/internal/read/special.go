package read

import (
	"slices"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// openOrders leaves out the rows whose Status says that they are done or cancelled.
func (r *reader) openOrders(records []record, column string) []record {
	left := map[string][]string{}
	first := map[string]record{}
	records = slices.DeleteFunc(records, func(rec record) bool {
		c := rec.cell(column)
		if c.Kind == cell.Blank || c.Fault() != nil {
			return false
		}
		p := rec.find(column)
		switch word, known := p.Choose(c.String()); {
		case word == schema.Finished, word == schema.Cancelled:
			if left[word] == nil {
				first[word] = rec
			}
			left[word] = append(left[word], rec.cell("Order").String())
			return true
		case !known, word == schema.OnHold:
			r.remark(planner.Warning, rec, p, "status "+c.String(), "does not say done or cancelled, so the order is planned")
		}
		return false
	})
	for _, word := range [...]string{schema.Finished, schema.Cancelled} {
		if names := left[word]; names != nil {
			r.add(first[word].source().Problem(planner.Note, column, "Rows whose "+column+" says "+word+" are left out: "+enumerate(slices.Compact(names), "and")+"."))
		}
	}
	return records
}

// appendBins appends a bin for each name in a cell such as "26-34" or "1, 2, 7-9".
func (r *reader) appendBins(t *table, rec record) {
	bin := t.Column("Bin")
	var names []string
	numbered := true
	for _, item := range cell.Split(bin.Get().Text) {
		members := cell.Range(item)
		if members == nil {
			_, isNumber := digits(item)
			members, numbered = []string{item}, numbered && isNumber
		}
		if names = append(names, members...); len(names) > cell.LongestRange {
			break
		}
	}
	switch p := rec.find("Bin"); {
	case len(names) < 2 || !numbered || r.ownCopy:
		t.Append(rec.source())
	case len(names) > cell.LongestRange || t.Len()+len(names) > MaxRows:
		r.add(rec.problem(planner.Error, p, "stands for too many bins. Check the range"))
	default:
		if !t.Column("Quantity").Get().Blank {
			r.add(rec.problem(planner.Error, rec.find("Quantity"), "is for several bins, so it could be in each or in all. Give a bin with stock a row of its own"))
		}
		r.remark(planner.Note, rec, p, "range", "stands for the bins "+enumerate(names, "and"))
		for _, name := range names {
			bin.Set(schema.Value{Text: name})
			t.Append(rec.source())
		}
	}
}

const (
	actualStatus = "Actual status"
	// notDone is a plain no under "Done?". The rest of the row says whether work has started.
	notDone = "not done"
)

var actuals = []string{"Made", "Actual start", "Actual end"}

// reportsProgress reports a row that says what happened. Most rows of a pasted work list do not.
func (r *reader) reportsProgress(h *header, rec record) bool {
	if slices.ContainsFunc(actuals, func(column string) bool { return rec.cell(column).Kind != cell.Blank }) {
		return true
	}
	if c := rec.cell(actualStatus); c.Kind != cell.Blank {
		word, known := rec.find(actualStatus).Choose(c.String())
		return word != "" || !known
	}
	for _, o := range h.others {
		if o.rival == nil || o.rival.Name != actualStatus {
			continue
		}
		// A work list never says these of a task, so someone has typed over the plan's status.
		if word, _ := o.rival.Choose(rec.At(o.Column).String()); word == string(planner.ReportedDone) || word == string(planner.ReportedNotStarted) {
			r.once("status", planner.Problem{Severity: planner.Warning, Sheet: rec.sheet, Cell: book.Ref(o.Column, rec.Number),
				Message: rec.At(o.Column).Quoted() + " is in the plan's own Status, which is not read. Put it under " + h.row.At(h.find(actualStatus).at).Quoted() + "."})
		}
	}
	if !h.pasted() && len(rec.filled()) > 1 {
		r.once("nothing", planner.Problem{Severity: planner.Note, Sheet: rec.sheet, Cell: rowRef(rec.Row),
			Message: "This row has no status, quantity made or actual time, so the work is taken to go as planned."})
	}
	return false
}

func (r *reader) appendProgress(t *table, rec record) {
	if status := t.Column(actualStatus); status.Get().Text == notDone {
		word := planner.ReportedNotStarted
		if t.Column("Made").Get().Number > 0 || !t.Column("Actual start").Get().Blank {
			word = planner.ReportedRunning
		}
		status.Set(schema.Value{Text: string(word)})
	}
	t.Append(rec.source())
}
