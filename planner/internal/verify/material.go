package verify

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// checkMaterial balances what each task draws and makes (rule 3).
func (c *checker) checkMaterial() {
	for _, t := range c.Tasks {
		c.checkOutput(t)
		if !t.Fact {
			c.checkInput(t)
		}
	}
	if len(c.Sorted) < len(c.Tasks) {
		c.blameCircle()
		return
	}
	for _, f := range c.Flows {
		c.checkSteps(f)
	}
}

func total(flows []*timeline.Flow, p *timeline.Product) float64 {
	sum := 0.0
	for _, f := range flows {
		if f.Product == p {
			sum += f.Quantity
		}
	}
	return sum
}

func (c *checker) checkOutput(t *timeline.Task) {
	balance := func(p *timeline.Product, made float64) {
		// What a finished task made and no flow carries has gone into the plan's stock.
		if sent := total(t.Out, p); !timeline.Same(sent, made) && (!t.Over() || sent > made) {
			c.blame(Material, t, fmt.Sprintf("makes %s, but its flows carry %s", amount(made, p), timeline.SayQuantity(sent, p.Unit)))
		}
	}
	balance(t.Product, t.Quantity)
	if t.Fact {
		// Its co-product is what the recipe of that day made.
		return
	}
	if t.Recipe.CoProduct != nil {
		balance(t.Recipe.CoProduct, t.Throughput-t.Quantity)
	}
	for _, f := range t.Out {
		if f.Product != t.Product && f.Product != t.Recipe.CoProduct && !timeline.Same(f.Quantity, 0) {
			c.blame(Material, t, fmt.Sprintf("does not make %s, but a flow carries %s from it",
				f.Product.Name, timeline.SayQuantity(f.Quantity, f.Product.Unit)))
		}
	}
}

func (c *checker) checkInput(t *timeline.Task) {
	inputs := t.Inputs()
	for _, in := range inputs {
		got, needed := total(t.In, in.Product), in.Each*(t.Throughput+t.Waste)
		// The waste of a setup that was under way at Plan start is history.
		enough := t.Begin < 0 && got >= in.Each*t.Throughput
		if in.Product.Limited && !timeline.Same(got, needed) && !enough {
			c.blame(Material, t, fmt.Sprintf("needs %s%s, but its flows bring %s",
				amount(needed, in.Product), withWaste(t), timeline.SayQuantity(got, in.Product.Unit)))
		}
	}
	for _, f := range t.In {
		switch {
		case f.Product == t.Product && f.FromStock():
			c.blameFlow(StepOrder, f, "is finished product, but the task needs what the step before makes")
		case !slices.ContainsFunc(inputs, func(in timeline.Input) bool { return in.Product == f.Product }):
			c.blameFlow(Material, f, "is not an input of that step")
		}
	}
}

func withWaste(t *timeline.Task) string {
	if t.Waste > 0 {
		return ", setup waste included"
	}
	return ""
}

// checkSteps sees that a lot goes through all of its steps before it is used or delivered.
func (c *checker) checkSteps(f *timeline.Flow) {
	if f.Source == nil || f.Product != f.Source.Product || f.Sink != nil && f.Sink.Fact {
		return
	}
	switch {
	case f.Sink != nil && f.Sink.Product == f.Product:
		if !f.Sink.Follows(f.Source) {
			c.blameFlow(StepOrder, f, fmt.Sprintf("goes from step %g to step %g, which skips or repeats a step",
				f.Source.Row.Step, f.Sink.Row.Step))
		}
	case f.Finished(), f.Delivery && f.Source.Fact:
	case f.Sink != nil || f.Delivery:
		c.blameFlow(StepOrder, f, "has not been through all of its steps")
	}
}

// blameCircle names a task that feeds itself.
func (c *checker) blameCircle() {
	sorted := make([]bool, len(c.Tasks))
	for _, t := range c.Sorted {
		sorted[t.Index] = true
	}
	// Each task that is left over has a source that is too, so going upstream ends in the circle.
	seen := make([]bool, len(c.Tasks))
	t := c.Tasks[slices.Index(sorted, false)]
	for !seen[t.Index] {
		seen[t.Index] = true
		t = t.In[slices.IndexFunc(t.In, func(f *timeline.Flow) bool { return f.Source != nil && !sorted[f.Source.Index] })].Source
	}
	c.blame(StepOrder, t, "draws on its own output: the flows go round in a circle")
}

// checkStock names each flow that takes stock which is not there, or which earlier rows have taken.
func (c *checker) checkStock() {
	taken := map[timeline.Place]float64{}
	for _, f := range c.Flows {
		if !f.FromStock() || f.Bin == nil && (f.Row.Bin != "" || !f.Product.Limited) {
			continue
		}
		place := timeline.Place{Product: f.Product, Bin: f.Bin}
		taken[place] += f.Quantity
		if there := c.Stock[place]; taken[place] > there+timeline.Slack(there)/10+1e-4 {
			where := "outside bins"
			if f.Bin != nil {
				where = "in bin " + f.Bin.Name
			}
			c.blameFlow(Stock, f, fmt.Sprintf("brings what is taken to %s, but the stock %s is %s",
				timeline.SayQuantity(taken[place], f.Product.Unit), where, timeline.SayQuantity(there, f.Product.Unit)))
		}
	}
}
