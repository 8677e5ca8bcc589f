package netting

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// Offer is what is left of one supply.
type Offer struct {
	Left           float64
	InBin          bool
	Arrives, UseBy int
}

// Policy says how a need may be met.
type Policy struct {
	Product *index.Product
	// ToTask reports that a task draws it. Otherwise it is delivered.
	ToTask bool
	// Makeable reports that what is missing can be made.
	Makeable bool
	// MakeAllowance makes a lot for the waste allowance that the offers do not cover.
	MakeAllowance bool
	// OneSource never feeds a task both from a bin and from a new lot.
	OneSource bool
}

// Take is a part of a need, and the position of the offer that meets it.
type Take[T any] struct {
	Offer int
	Need  Need[T]
}

// Cover meets a need from offers, in their order, and returns what is left of it.
// A task draws from one bin only, if the rest can be made.
func Cover[T any](n Need[T], offers []Offer, p Policy) (takes []Take[T], rest Need[T]) {
	if i := single(n, offers); i >= 0 && p.ToTask {
		return []Take[T]{{i, n}}, Need[T]{}
	}
	bins := 0
	for i, offer := range offers {
		enough := offer.Left >= n.Quantity-index.Noise
		if offer.InBin && p.ToTask && p.Makeable {
			bins++
			if bins > 1 || p.OneSource && !enough {
				continue
			}
		}
		have := offer.Left
		if enough && offer.Left < n.Worst()-index.Noise {
			have, enough = withoutAllowance(n, offer, offers[i+1:], p)
		}
		if enough {
			return append(takes, Take[T]{i, n}), Need[T]{}
		}
		if p.Makeable && have < n.Quantity {
			have = p.Product.RoundDown(have)
		}
		if have > index.Noise {
			var part Need[T]
			part, n = n.Firm(min(have, n.Quantity))
			takes = append(takes, Take[T]{i, part})
		}
	}
	return takes, n
}

// single finds an offer that meets the whole need, among those that come and go with the first.
func single[T any](n Need[T], offers []Offer) int {
	return slices.IndexFunc(offers, func(o Offer) bool {
		return o.Arrives == offers[0].Arrives && o.UseBy == offers[0].UseBy && o.Left >= n.Worst()-index.Noise
	})
}

// withoutAllowance says how much to take of an offer that covers a need but not its allowance. That
// comes from a later offer, or from a lot made for it, or else the need goes without.
func withoutAllowance[T any](n Need[T], offer Offer, later []Offer, p Policy) (have float64, enough bool) {
	// A lot that is made for the allowance makes this share of the need too, so that it is never empty.
	const leastShare = 0.01
	switch {
	case slices.ContainsFunc(later, func(o Offer) bool { return o.Left >= n.Extra && (!o.InBin || !p.Makeable) }):
		return n.Quantity, false
	case p.MakeAllowance && p.Makeable:
		return max(0, min(offer.Left-n.Extra, n.Quantity-p.Product.RoundUp(n.Quantity*leastShare))), false
	}
	return n.Quantity, true
}
