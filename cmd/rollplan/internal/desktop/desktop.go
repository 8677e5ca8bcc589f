// Package desktop is what the program needs when it is started with the mouse.
package desktop

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/inconshreveable/mousetrap"
	"github.com/pkg/browser"
	"golang.org/x/term"
)

// Started reports whether the program was started by a double-click or by a file dropped on it.
// A script, Task Scheduler and cron never count.
func Started() bool {
	if setting := os.Getenv("ROLLPLAN_DESKTOP"); setting != "" {
		return setting == "1"
	}
	if runtime.GOOS == "darwin" {
		// Finder has Terminal run the program by its full path, with nothing after it.
		return len(os.Args) == 1 && filepath.IsAbs(os.Args[0]) && term.IsTerminal(int(os.Stdin.Fd()))
	}
	return mousetrap.StartedByExplorer()
}

// Open shows a file, or the address of the board, in the program that the system keeps for its kind.
func Open(path string) (err error) {
	if !strings.HasPrefix(path, "http://") {
		if path, err = filepath.Abs(path); err != nil {
			return err
		}
	}
	// The opener must neither write into --json nor hold a script's pipe open.
	browser.Stdout, browser.Stderr = nil, nil
	done := make(chan error, 1)
	// Every opener takes a plain path; browser.OpenFile would make a URL without escaping # and %.
	go func() { done <- browser.OpenURL(path) }()
	select {
	case err := <-done:
		return err
	case <-time.After(2 * time.Second):
		// Some openers return only when the spreadsheet program is closed.
		return nil
	}
}
