// Package together runs independent parts of one job on several cores.
package together

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// Run calls the functions side by side and waits for all. A panic in one is passed on to the
// caller, which may recover from it.
func Run(parts ...func()) {
	if len(parts) == 1 {
		parts[0]()
		return
	}
	panics := make([]string, len(parts))
	var running sync.WaitGroup
	for i, part := range parts {
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics[i] = fmt.Sprintf("%v\n%s", cause, debug.Stack())
				}
			}()
			part()
		})
	}
	running.Wait()
	for _, cause := range panics {
		if cause != "" {
			panic(cause)
		}
	}
}
