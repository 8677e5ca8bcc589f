package inventory

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

const ketchup, mayo = 0, 1

func lot(material, from, to int, quantity float64) Entry {
	return Entry{Material: material, From: from, To: to, Quantity: quantity, Source: None, Sink: None}
}

func TestTakenUntil(t *testing.T) {
	l := New([]Bin{{Capacity: 10, Cleaning: 20}})
	l.Add(0, lot(ketchup, 100, 200, 6))
	for name, c := range map[string]struct {
		wanted Entry
		until  int
	}{
		"the same material fits beside it":  {lot(ketchup, 150, 250, 4), None},
		"but not beyond the capacity":       {lot(ketchup, 150, 250, 5), 200},
		"and needs no cleaning":             {lot(ketchup, 200, 250, 10), None},
		"another waits for the cleaning":    {lot(mayo, 210, 250, 1), 220},
		"and leaves time for one before it": {lot(mayo, 0, 90, 1), 220},
		"or is gone early enough":           {lot(mayo, 0, 80, 1), None},
	} {
		assert.Equal(t, c.until, l.TakenUntil(0, &c.wanted), name)
	}
}

func TestWhatWaitsStaysUntilItsTaskIsBooked(t *testing.T) {
	booked := false
	l := New([]Bin{{Capacity: 10}})
	l.Booked = func(int) bool { return booked }
	receipt := l.Add(0, Entry{Kind: Waiting, Material: ketchup, To: Forever, Quantity: 6, Source: None, Sink: 7})
	other := lot(mayo, 500, 600, 1)
	assert.Equal(t, Forever, l.TakenUntil(0, &other))
	assert.False(t, l.HoldsStock(0))
	booked = true
	assert.Equal(t, None, l.TakenUntil(0, &other))
	l.Revoke(receipt)
	assert.Empty(t, l.Entries(0))
}

func TestAnOccupancyIsOfOneMaterial(t *testing.T) {
	l := New([]Bin{{Capacity: 10}})
	for _, e := range []Entry{lot(mayo, 40, 90, 1), lot(ketchup, 0, 30, 1), lot(ketchup, 20, 50, 1), lot(ketchup, 90, Forever, 1)} {
		l.Add(0, e)
	}
	var bars [][3]int
	for _, o := range l.Occupancies(0) {
		bars = append(bars, [3]int{o.Material, o.From, o.To})
	}
	assert.Equal(t, [][3]int{{ketchup, 0, 50}, {mayo, 40, 90}, {ketchup, 90, Forever}}, bars)
	assert.Len(t, l.At(0, 45), 2)
}
