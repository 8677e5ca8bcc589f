package together_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/internal/together"
)

func TestAPanicReachesTheCallerOnceAllPartsHaveEnded(t *testing.T) {
	ended, began := false, make(chan struct{})
	defer func() {
		assert.Contains(t, recover(), "out of range")
		assert.True(t, ended)
	}()
	together.Run(func() { <-began; ended = true }, func() { close(began); panic("out of range") })
}
