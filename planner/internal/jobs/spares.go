package jobs

// drawn yields the links of first splits that draw on a supply.
func (w *Work) drawn(yield func(*link) bool) {
	for _, j := range w.jobs {
		for _, l := range j.splits[0].links {
			if l.supply != nil && !yield(l) {
				return
			}
		}
	}
}

// setAside is how much of a product is kept for waste that may not happen.
func (w *Work) setAside(product int) float64 {
	sum := 0.0
	for _, j := range w.jobs {
		sum += j.splits[0].setAside(product)
	}
	return sum
}

func (d *draft) setAside(product int) float64 {
	sum := 0.0
	for _, l := range d.links {
		if l.product == product {
			sum += l.Spare
		}
	}
	return sum
}

// topUpSpares hands what no order needs to the links that have less than their worst case.
func (w *Work) topUpSpares() {
	for l := range w.drawn {
		if more := min(l.extra-l.Spare, l.supply.left); more > noise {
			l.Spare, l.supply.left = l.Spare+more, l.supply.left-more
		}
	}
}
