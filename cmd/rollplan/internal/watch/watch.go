// Package watch tells when files have been saved. It looks at their paths again and again instead of
// asking the system for events: Excel saves by renaming a new file over the old one, and network
// drives, where such workbooks often live, may report no events at all.
package watch

import (
	"context"
	"os"
	"slices"
	"time"
)

// Files is a set of paths as they were last seen.
type Files struct {
	paths []string
	seen  []os.FileInfo
}

// New notes the files as they are now.
func New(paths ...string) *Files {
	f := &Files{paths: paths}
	f.seen = f.look()
	return f
}

// Wait returns true once a file has been saved since the last call, or since [New], and all are
// there and have stayed the same from one tick to the next. It returns false when ctx ends.
func (f *Files) Wait(ctx context.Context, ticks <-chan time.Time) bool {
	last := f.seen
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-ticks:
			if f.saved(&last) {
				return true
			}
		}
	}
	return false
}

func (f *Files) saved(last *[]os.FileInfo) bool {
	now := f.look()
	settled := !slices.Contains(now, nil) && slices.EqualFunc(now, *last, same)
	*last = now
	if !settled || slices.EqualFunc(now, f.seen, same) {
		return false
	}
	f.seen = now
	return true
}

// look has nil for a file that is missing, as it is for a moment during a save.
func (f *Files) look() []os.FileInfo {
	infos := make([]os.FileInfo, len(f.paths))
	for i, path := range f.paths {
		if info, err := os.Stat(path); err == nil {
			infos[i] = info
		}
	}
	return infos
}

func same(a, b os.FileInfo) bool {
	return a != nil && b != nil && os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}
