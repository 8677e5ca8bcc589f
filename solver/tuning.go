package solver

import "errors"

// Tuning chooses among the variants of the named methods. Zero values are the defaults.
type Tuning struct {
	// Windows is the number of time windows of gjs.
	Windows int
}

func (t Tuning) check() error {
	if t.Windows < 0 {
		return errors.New("the number of windows cannot be negative")
	}
	return nil
}
