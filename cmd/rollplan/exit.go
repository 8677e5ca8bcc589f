package main

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/planner"
)

// The exit statuses.
const (
	exitDone = 0
	// exitFailed: could not read, write or send.
	exitFailed = 1
	// exitUsage: wrong usage or problems in the input; no plan is written.
	exitUsage = 2
	// exitFlawed: orders are unplanned, a deadline is missed, or rules are broken.
	exitFlawed = 3
)

// exit ends a command with a given status; any other error means exitFailed. Its
// message is blank if all has been said.
type exit struct {
	status  int
	message string
}

func (e exit) Error() string { return e.message }

func usagef(format string, args ...any) error {
	return exit{exitUsage, fmt.Sprintf(format, args...)}
}

// judge gives the ending for a plan that has been written.
func judge(k planner.KPIs) error {
	if k.UnplannedOrders > 0 || k.MissedDeadlines > 0 {
		return exit{status: exitFlawed}
	}
	return nil
}

// result is the object that --json prints. Each command's own embeds an [outcome].
type result interface{ common() *outcome }

// outcome has the keys that any command may print.
type outcome struct {
	ExitStatus     int           `json:"exit_status"`
	Error          string        `json:"error,omitempty"`
	Problems       []problemJSON `json:"problems,omitzero"`
	ProblemsOutput string        `json:"problems_output,omitempty"`
}

func (o *outcome) common() *outcome { return o }

// outcome returns the common part of the result, which is all there is if a command fails early.
func (c *console) outcome() *outcome {
	if c.result == nil {
		c.result = &outcome{}
	}
	return c.result.common()
}

// finish reports how a command ended and returns the exit status.
func (c *console) finish(err error) int {
	if errors.Is(err, pflag.ErrHelp) {
		err = nil
	}
	o := c.outcome()
	if err != nil {
		o.ExitStatus, o.Error = exitFailed, err.Error()
	}
	if ending, ok := errors.AsType[exit](err); ok {
		o.ExitStatus = ending.status
	}
	if o.Error != "" {
		fmt.Fprintln(c.stderr, "rollplan:", o.Error)
	}
	last := c.result
	c.result = nil
	if c.json {
		encoder := json.NewEncoder(c.stdout)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(last); err != nil {
			fmt.Fprintln(c.stderr, "rollplan:", err)
			return exitFailed
		}
	}
	return o.ExitStatus
}
