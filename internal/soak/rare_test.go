package soak_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/internal/randomplant"
	"github.com/rollplan/rollplan/internal/soak"
)

// In this plant, writing off one lot in a bin drops a task and so frees its other lots in that bin.
func TestAllLotsThatAReportLeavesUnderAnotherMaterialAreWrittenOff(t *testing.T) {
	var player soak.Player
	assert.Nil(t, player.Play(t.Context(), soak.New(11018372, randomplant.Rules())))
	assert.Positive(t, player.Tally.Scrapped)
}
