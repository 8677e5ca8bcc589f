package read

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// checkSteps finds the products whose rows could be either steps or alternatives.
func (r *reader) checkSteps(records []record) {
	numbered, blank, first := map[string]bool{}, map[string]int{}, map[string]record{}
	for _, rec := range records {
		if !empty(rec.cell("Step"), schema.Number) {
			numbered[planner.Key(rec.cell("Product").String())] = true
		}
	}
	for _, rec := range records {
		product := rec.cell("Product")
		key := planner.Key(product.String())
		if !empty(rec.cell("Step"), schema.Number) || key == "" {
			continue
		}
		if blank[key]++; blank[key] == 1 {
			first[key] = rec
		}
		if numbered[key] {
			r.add(rec.source().Problem(planner.Error, "Step", "Step is missing, although other rows of "+product.Quoted()+" have one. Number this row too."))
		} else if operation := rec.cell("Operation"); rec.isOtherOperation(first[key]) {
			r.once("operations "+key, rec.source().Problem(planner.Error, "Operation", product.Quoted()+" has the operations "+first[key].cell("Operation").Quoted()+" and "+operation.Quoted()+
				", and no Step. Add a column Step, and number them in the order in which they run. Alternatives share a number."))
		} else if blank[key] == 2 && !rec.isAlternative(first[key]) {
			r.once("steps", rec.source().Problem(planner.Warning, "Product", product.Quoted()+
				" has several rows and no Step, so they are alternatives and only one of them runs. Number them if they run one after another."))
		}
	}
}

func (r record) isOtherOperation(first record) bool {
	own, other := planner.Key(r.cell("Operation").String()), planner.Key(first.cell("Operation").String())
	return own != other && r.orderKey() == first.orderKey()
}

// isAlternative reports a row that is plainly another way to do the same step as the first.
func (r record) isAlternative(first record) bool {
	differs := func(column string) bool { return r.cell(column).String() != first.cell(column).String() }
	return differs("Preference") || differs("Min lot") || differs("Max lot") || differs("Order") || differs("Needs") && !differs("Machines")
}

// numberByOperation takes Operation for the Step of a table that has no other, if it holds numbers.
func (h *header) numberByOperation(rows []book.Row) {
	p := h.find("Operation")
	if p == nil || h.find("Step") != nil {
		return
	}
	numbered := slices.ContainsFunc(rows, func(row book.Row) bool {
		_, unit, err := row.At(p.at).Amount(cell.Point)
		return err == nil && unit == ""
	})
	if numbered {
		p.Column = h.table.Column("Step")
	}
}

const percentage = `(?P<share>\d+(?:[.,]\d+)?) ?%`

// shareForms match the first item of "Flake 30%, Meal 10%" and of "30% Flake, 10% Meal".
var shareForms = [...]*regexp.Regexp{
	regexp.MustCompile(`^(?P<name>.+?)[ :=(]+` + percentage + `\)? *(?:[,;\n]\s*|$)`),
	regexp.MustCompile(`^` + percentage + ` +(?P<name>[^,;\n]+?) *(?:[,;\n]\s*|$)`),
}

// outputs reads one co-product, or several with their shares. A name such as Cream 30% stays a
// name if the workbook has such a product.
func (r *reader) outputs(rec record, p *place) (string, []planner.CoProduct, error) {
	c := rec.At(p.at)
	whole, err := c.Name()
	if err != nil || r.names.isProduct(whole) {
		return r.name(rec, p, whole), nil, err
	}
	shares, rest := parseShares(c.Text)
	items := cell.Split(c.Text)
	switch {
	case slices.ContainsFunc(shares, func(s planner.CoProduct) bool { return s.Share == 0 }):
		return "", nil, errors.New("has a share of 0%. Give the share, or take that product off the list")
	case len(shares) > 0 && rest == "" && !slices.ContainsFunc(shares, r.isList):
		for i := range shares {
			shares[i].Product = r.name(rec, p, shares[i].Product)
		}
		return "", shares, nil
	case len(shares) > 0, len(items) > 1 && slices.ContainsFunc(items, r.names.isProduct):
		return "", nil, errors.New("is a list in which a share is missing. Give each product its share of the throughput, such as Flake 30%, Meal 10%")
	}
	return r.name(rec, p, whole), nil, nil
}

// isList reports a name that has swallowed an item with no share, as in "Flake, Meal 10%".
func (r *reader) isList(s planner.CoProduct) bool {
	return len(cell.Split(s.Product)) > 1 && !r.names.isProduct(s.Product) && slices.ContainsFunc(cell.Split(s.Product), r.names.isProduct)
}

func (n *names) isProduct(s string) bool {
	return n.has(schema.ProductNames, s) || n.used[planner.Key(s)]
}

// parseShares returns the leading items of a list that have shares, and the text after them.
func parseShares(text string) (shares []planner.CoProduct, rest string) {
	for _, form := range shareForms {
		for m := form.FindStringSubmatch(text); m != nil; m = form.FindStringSubmatch(text) {
			percent, _, _ := cell.OfText(strings.Replace(m[form.SubexpIndex("share")], ",", ".", 1)).Amount(cell.Point)
			shares = append(shares, planner.CoProduct{Product: m[form.SubexpIndex("name")], Share: percent / 100})
			text = text[len(m[0]):]
		}
	}
	return shares, text
}

// joinFractions mends a share such as "0,5 Operator", which splitting a list takes for two items.
func joinFractions(text string, items []string) []string {
	for i := 0; i+1 < len(items); i++ {
		if items[i] == "0" && strings.Contains(text, "0,"+items[i+1]) {
			items = slices.Replace(items, i, i+2, "0."+items[i+1])
		}
	}
	return items
}

// addWorkingDays turns the Working days of a recipe row into Fixed. It needs the machines and their
// shifts, so it comes after all tables are decoded.
func (r *reader) addWorkingDays(plant *planner.Plant, rec record, recipe *planner.Recipe) {
	p := rec.find(schema.WorkingDays)
	if p == nil {
		return
	}
	v, err := r.value(rec, p)
	if err != nil || v.Blank {
		return
	}
	length, err := workingDay(plant, recipe.Machines)
	if err != nil {
		r.add(rec.problem(planner.Error, p, err.Error()))
	}
	fixed := v.Number * length
	if recipe.Fixed != nil {
		fixed += *recipe.Fixed
	}
	recipe.Fixed = &fixed
}

// workingDay returns the working minutes in a day of the named machines.
func workingDay(plant *planner.Plant, names []string) (float64, error) {
	length := 0.0
	for _, m := range plant.Machines {
		named := slices.ContainsFunc(names, func(name string) bool {
			return planner.Key(name) == planner.Key(m.Name) || planner.Key(name) == planner.Key(m.Stage)
		})
		if !named {
			continue
		}
		own := usualDay(plant.Shifts, m.Calendar)
		if own == 0 {
			return 0, fmt.Errorf("cannot be counted, as %s has no weekly shifts. Give it a Calendar, such as one of Mon-Fri from 08:00 to 16:00", m.Name)
		}
		if length != 0 && own != length {
			return 0, errors.New("is for machines whose working days differ in length. Give each a row of its own")
		}
		length = own
	}
	return length, nil
}

// usualDay returns a calendar's working minutes in a week, over the days on which a shift starts.
func usualDay(shifts []planner.Shift, calendar string) float64 {
	const day, week = 24 * 60, 7 * 24 * 60
	open, days := map[int]bool{}, map[int]bool{}
	for _, s := range shifts {
		if planner.Key(s.Calendar) != planner.Key(calendar) {
			continue
		}
		length := (s.To-s.From+day-1)%day + 1
		for _, d := range s.Days {
			days[int(d)] = true
			for minute := range length {
				open[(int(d)*day+s.From+minute)%week] = true
			}
		}
	}
	return float64(len(open)) / float64(max(1, len(days)))
}
