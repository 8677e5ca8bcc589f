package whatif

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/rollplan/rollplan/internal/model"
)

// numbered parts a name such as "Mill 2" into its stem and its number.
var numbered = regexp.MustCompile(`^(.*?)(\d{1,6})$`)

// OneMore adds a machine or a bin like one that is there: empty, set up for nothing, and allowed all that the other is.
func (s *Study) OneMore(like string) (*Proposal, error) {
	plant, taken := s.Plan.Plant, map[string]bool{}
	for _, m := range plant.Machines {
		taken[model.Key(m.Name)], taken[model.Key(m.Stage)] = true, true
	}
	for _, b := range plant.Bins {
		taken[model.Key(b.Name)] = true
	}
	machine := slices.IndexFunc(plant.Machines, func(m model.Machine) bool { return model.Key(m.Name) == model.Key(like) })
	bin := slices.IndexFunc(plant.Bins, func(b model.Bin) bool { return model.Key(b.Name) == model.Key(like) })
	if machine < 0 && bin < 0 {
		return nil, fmt.Errorf("there is no machine or bin %q", like)
	}
	stem, number := like+" ", 1
	if parts := numbered.FindStringSubmatch(like); parts != nil {
		stem = parts[1]
		number, _ = strconv.Atoi(parts[2]) // It is six digits at most.
	}
	t := twin{like, s.freeName(taken, func(n int) string { return fmt.Sprint(stem, number+n) })}
	if machine >= 0 {
		return &Proposal{
			Action: fmt.Sprintf("Add a machine like %s, as %s, with no more people or tools.", like, t.name),
			apply:  func(p *model.Plant) { t.addMachine(p, p.Machines[machine]) },
		}, nil
	}
	return &Proposal{
		Action: fmt.Sprintf("Add a bin or tank like %s, as %s.", like, t.name),
		apply:  func(p *model.Plant) { t.addBin(p, p.Bins[bin]) },
	}, nil
}

// twin is a new machine or bin, and the one that it is like.
type twin struct{ like, name string }

func (t twin) isLike(name string) bool { return model.Key(name) == model.Key(t.like) }

// join adds the twin to a list that names the other. A list that names their stage needs no change.
func (t twin) join(names *[]string) {
	if slices.ContainsFunc(*names, t.isLike) {
		*names = append(slices.Clip(*names), t.name)
	}
}

func (t twin) addMachine(p *model.Plant, m model.Machine) {
	m.Name, m.SetUpFor, m.Source = t.name, "", model.Source{}
	p.Machines = append(p.Machines, m)
	for i := range p.Machines {
		t.join(&p.Machines[i].Feeds)
	}
	for i := range p.Changeovers {
		t.join(&p.Changeovers[i].Machines)
	}
	for i := range p.Bins {
		t.join(&p.Bins[i].FilledBy)
		t.join(&p.Bins[i].Feeds)
	}
	t.addRecipes(p)
}

func (t twin) addBin(p *model.Plant, b model.Bin) {
	b.Name, b.Holds, b.Quantity, b.Source = t.name, "", 0, model.Source{}
	p.Bins = append(p.Bins, b)
	for i := range p.Bins {
		t.join(&p.Bins[i].Feeds)
	}
	t.addRecipes(p)
}

// addRecipes gives the twin rows of its own, which are one paste where changed cells would be many.
// The rows of an export are left out, since the next export would not have them.
func (t twin) addRecipes(p *model.Plant) {
	for _, r := range p.Recipes {
		if slices.ContainsFunc(r.Machines, t.isLike) && !r.Exported {
			r.Machines, r.Source = []string{t.name}, model.Source{}
			p.Recipes = append(p.Recipes, r)
		}
	}
}
