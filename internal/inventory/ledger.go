// Package inventory is the ledger of what each bin holds, and when. The opening state, the solver
// and the Bin plan all keep their accounts in it. Times are minutes, and the caller numbers the
// bins, the materials and the tasks.
package inventory

const (
	// None is a missing task, material or time.
	None = -1
	// Forever is the end of an entry that nothing takes out.
	Forever = 1 << 30
	// tolerance is a quantity too small to matter.
	tolerance = 1e-7
)

// Bin is what limits a bin's contents.
type Bin struct {
	// Capacity is +Inf when unlimited.
	Capacity float64
	// Cleaning is the least time that it stands empty between two materials.
	Cleaning int
}

// Kind says how an entry leaves its bin.
type Kind uint8

const (
	// Drawn material goes to a task or to a customer.
	Drawn Kind = iota
	// Waiting material is for a task that has no time yet. It stays until that task is booked.
	Waiting
	// Stock is for nobody, and stays.
	Stock
	// Surplus is taken out, and into stock, when the last draw on its lot ends.
	Surplus
	// Scrap is thrown away.
	Scrap
)

// Entry is a quantity in a bin. A lot that serves several tasks has an entry for each.
type Entry struct {
	Kind     Kind
	Material int
	// It takes the bin from the start of filling up to the end of drawing.
	From, To int
	// Quantity is the most of it that is in the bin at once.
	Quantity float64
	// Source and Sink are the tasks that fill and draw it, or None.
	Source, Sink int

	// latest is the latest end of this entry and of those added before it.
	latest int
}

// Ledger lists the entries of each bin. It is not safe for use by several goroutines.
type Ledger struct {
	// Booked, if set, reports that a task has its time, so that nothing is Waiting for it any more.
	Booked func(task int) bool

	bins []Bin
	// lists has two for each bin: the entries that end, and those that do not. Most that end do so
	// long before any that is wanted, and a search can stop at those.
	lists [][]Entry
	// alike is scratch.
	alike []*Entry
}

// New returns a ledger of empty bins.
func New(bins []Bin) *Ledger {
	return &Ledger{bins: bins, lists: make([][]Entry, 2*len(bins))}
}

// Receipt is what [Ledger.Revoke] needs to take an entry back.
type Receipt int32

// Add enters a quantity, whether or not it fits.
func (l *Ledger) Add(bin int, e Entry) Receipt {
	list := 2 * bin
	if e.To == Forever {
		list++
	}
	e.latest = e.To
	if n := len(l.lists[list]); n > 0 {
		e.latest = max(e.To, l.lists[list][n-1].latest)
	}
	l.lists[list] = append(l.lists[list], e)
	return Receipt(list)
}

// Revoke takes back an entry. Entries are revoked in the reverse of the order in which they were added.
func (l *Ledger) Revoke(r Receipt) {
	l.lists[r] = l.lists[r][:len(l.lists[r])-1]
}

// HoldsStock reports that a bin keeps something for good.
func (l *Ledger) HoldsStock(bin int) bool {
	for _, e := range l.lists[2*bin+1] {
		if e.Kind != Waiting {
			return true
		}
	}
	return false
}
