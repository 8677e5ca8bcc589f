package opening

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// rounding is how far quantities that were read from cells may fail to add up.
const rounding = 0.02

// Check reports the first way in which a state cannot be true. That is a fault of this program:
// contradictions in the input have been settled or refused by then.
func (s *State) Check(p *index.Plant) error {
	left := map[Place]float64{}
	for _, stock := range s.Stock {
		left[stock.Place] += stock.Quantity
	}
	for _, f := range s.Flows {
		product := &p.Products[f.Product]
		if f.Quantity < 0 || f.Spare < 0 {
			return fmt.Errorf("a quantity of %s is negative", product.Name)
		}
		if f.From != None && f.To != None && s.Tasks[f.To].Keep == solver.Fixed && s.Tasks[f.From].Keep != solver.Fixed {
			return fmt.Errorf("task %s is fixed, but task %s, which feeds it, is not", s.Tasks[f.To].ID, s.Tasks[f.From].ID)
		}
		if f.From != None || f.Bought || f.Lot > 0 || !product.Limited {
			continue
		}
		left[f.Place] -= f.Quantity
		if left[f.Place] < -rounding {
			return fmt.Errorf("more %s is spoken for than is in stock", product.Name)
		}
	}
	ledger := s.contents(p)
	for bin := range p.Bins {
		entries := ledger.At(bin, 0)
		if slices.ContainsFunc(entries, func(e inventory.Entry) bool { return e.Material != entries[0].Material }) {
			return fmt.Errorf("bin %s holds two materials", p.BinName(bin))
		}
	}
	return nil
}

// contents returns what lies still in the bins at Plan start: stock, and what done tasks have made
// for tasks that have not started.
func (s *State) contents(p *index.Plant) *inventory.Ledger {
	ledger := p.NewLedger()
	add := func(bin, material int, quantity float64) {
		if bin != None && quantity > rounding {
			ledger.Add(bin, inventory.Entry{Kind: inventory.Stock, Material: material, To: inventory.Forever, Quantity: quantity})
		}
	}
	left := map[Place]float64{}
	for _, stock := range s.Stock {
		left[stock.Place] += stock.Quantity
	}
	for _, f := range s.Flows {
		leaving := f.Line != None || f.To != None && s.Tasks[f.To].Status == model.Running
		switch {
		case f.From == None && leaving:
			left[f.Place] -= f.Quantity
		case f.From != None && !leaving && s.Tasks[f.From].Status == model.Done:
			add(f.Bin, f.Material, f.Quantity)
		}
	}
	for at, quantity := range left {
		add(at.Bin, p.Products[at.Product].Material, quantity)
	}
	return ledger
}
