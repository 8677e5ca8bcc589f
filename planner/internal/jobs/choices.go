package jobs

import "github.com/rollplan/rollplan/planner/internal/lotsizing"

// Choices are what the search has decided about the lots. The zero value leaves all to the maker.
type Choices struct {
	sharing     lotsizing.Sharing
	vessels     map[campaignKey]int
	substitutes map[use]int
}
