package model

import (
	"math"
	"sort"
)

// Product is something that is made or bought.
type Product struct {
	// Steps are in their usual order. With AnyOrder they may run in another.
	Steps    []int
	AnyOrder bool
	Inputs   []Input
	Grain    Grain
	// LotMultiple and ShelfLife are 0 for none.
	LotMultiple float64
	ShelfLife   int
	// Unlimited is at hand in any quantity. Otherwise any further quantity can be bought from LeadTime on, unless that is None.
	Unlimited bool
	LeadTime  int
	// Versions are made in an order's own way. What is left of them counts as this product.
	Versions []int
	// Intermediate marks what is only ever made to be used in the plant, and so waits in its bin for a task.
	Intermediate bool
	// Partial marks one side of steps that run side by side, which is never stock.
	Partial bool
	// Room is nil unless it has a Max stock. It then grows as the lines take their goods away.
	Room []Room
}

// Room says how much of a product, in all since the plan's start, the store can have taken in by a time.
type Room struct {
	Quantity float64
	From     int
}

// RoomFrom is when the store can have taken in a quantity, or Forever.
func (p *Product) RoomFrom(quantity float64) int {
	if i := sort.Search(len(p.Room), func(i int) bool { return !Exceeds(quantity, p.Room[i].Quantity) }); i < len(p.Room) {
		return p.Room[i].From
	}
	return Forever
}

// Input is what a step of a product draws.
type Input struct {
	// Products has the component, and then its substitutes in order of preference.
	Products []int
	// Each is for each unit of the step's throughput, and PerLot comes on top.
	Each, PerLot float64
	// Step draws it. None is the one that runs first.
	Step int
}

// CoProduct is a further output of a mode, as a share of the throughput.
type CoProduct struct {
	Product int
	Share   float64
}

// Grain says how finely a product can be divided.
type Grain uint8

const (
	// Pieces are made in whole numbers only.
	Pieces Grain = iota
	// Unlabelled has no unit but behaves as bulk. It is made in any quantity, yet a whole
	// quantity is cut into whole lots.
	Unlabelled
	// Measured is weighed or measured.
	Measured
)

// Finished is the material of a product that has had all its steps. A material is what may share a bin.
func Finished(product int) int { return 2 * product }

// AfterStep is the material of a lot that has had a step, and has others to come.
func AfterStep(step int) int { return 2*step + 1 }

// ProductOf returns the product of a Finished material, and None for any other.
func ProductOf(material int) int {
	if material%2 != 0 {
		return None
	}
	return material / 2
}

// StepOf returns the step of a material that is not Finished.
func StepOf(material int) int { return material / 2 }

// Stock is a lot that no task of the plan has yet to start on: it is on hand, in the making or on order.
type Stock struct {
	Material int
	Quantity float64
	// Route has the steps that an unfinished lot has had, if they may run in any order.
	Route []int
	// Bin is where it lies, or None.
	Bin int
	// Maker is the Fixed task that makes it or has made it, or None.
	Maker int
	// It can be drawn from Arrives to Expires, which is Forever if it keeps.
	Arrives, Expires int
	// Blocks reports that it keeps its maker's machine until a step takes it.
	Blocks bool
	// InVessel reports that it keeps its maker's vessel until it has been drawn.
	InVessel bool
	// Fixtures are the resources that stay with it until the step FixturesUntil has ended.
	Fixtures      []int
	FixturesUntil int
	// Awaited reports that the plan in force had a task for it, so that it is a loss if it spoils.
	Awaited bool
	// Spare is the part that it had no task for.
	Spare float64
	// Disposable reports that it may be thrown away if an order needs its bin.
	Disposable bool
}

// Noise is the largest difference between quantities that count as equal.
const Noise = 1e-7

// Exceeds reports that one quantity is more than another, by more than the noise of arithmetic.
func Exceeds(a, b float64) bool { return a > b+Noise+1e-12*math.Abs(b) }

// Whole reports whether a quantity is a whole number.
func Whole(quantity float64) bool { return math.Abs(quantity-math.Round(quantity)) <= Noise }

// RoundUp returns the least multiple of a grain that is enough. A grain of 0 is any quantity.
func RoundUp(quantity, grain float64) float64 {
	if grain == 0 {
		return quantity
	}
	return grain * math.Ceil(quantity/grain-Noise)
}

// RoundDown returns the largest multiple of a grain that a quantity holds.
func RoundDown(quantity, grain float64) float64 {
	if grain == 0 {
		return quantity
	}
	return grain * math.Floor(quantity/grain+Noise)
}

// LotGrain is what the quantity of each task of a product is a multiple of, or 0.
func (p *Product) LotGrain() float64 {
	if p.LotMultiple == 0 && p.Grain == Pieces {
		return 1
	}
	return p.LotMultiple
}
