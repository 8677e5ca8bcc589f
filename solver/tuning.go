package solver

// Tuning chooses among the variants of the named methods. Zero values are the defaults.
type Tuning struct{}

func (t Tuning) check() error { return nil }
