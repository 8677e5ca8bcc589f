package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/desktop"
)

// console is all that a command needs of the world besides files. Tests supply their own.
type console struct {
	stdin          *bufio.Reader
	stdout, stderr io.Writer
	getenv         func(string) string
	now            func() time.Time
	open           func(path string) error
	// columns is the width of the terminal at stderr: 0 if there is none.
	columns func() int
	// poll is how often --watch looks at the workbook.
	poll time.Duration
	// desktop reports that the program was started with the mouse.
	desktop bool

	json bool
	// result is what --json prints when the command ends.
	result result
}

func newConsole() *console {
	return &console{
		stdin: bufio.NewReader(os.Stdin), stdout: os.Stdout, stderr: os.Stderr,
		getenv: os.Getenv, now: time.Now, open: desktop.Open, desktop: desktop.Started(),
		poll: 400 * time.Millisecond,
		columns: func() int {
			width, _, err := term.GetSize(int(os.Stderr.Fd()))
			if err != nil {
				return 0
			}
			return width
		},
	}
}

// out is where words go. With --json, standard output is kept for the one object.
func (c *console) out() io.Writer {
	if c.json {
		return c.stderr
	}
	return c.stdout
}

func (c *console) sayf(format string, args ...any) {
	fmt.Fprintf(c.out(), format+"\n", args...)
}

func (c *console) list(lines []string) {
	for _, line := range lines {
		c.sayf("  %s", line)
	}
}

func (c *console) warnf(format string, args ...any) {
	fmt.Fprintf(c.stderr, "Warning: "+format+"\n", args...)
}

// show opens a file. The file is safe whether or not that works, so a failure is only a warning.
func (c *console) show(path string) {
	if err := c.open(path); err != nil {
		c.warnf("cannot open %s: %v", path, err)
	}
}

// quoted gives a path as it must be typed in a command.
func quoted(path string) string {
	switch {
	case !strings.ContainsAny(path, " &()'\";$`!#<>|*?"):
		return path
	case runtime.GOOS == "windows" || !strings.ContainsAny(path, "\"$`!"):
		return `"` + path + `"`
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
