package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/board"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/files"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/watch"
	"github.com/rollplan/rollplan/planner"
)

var boardManual = manual{
	usage: "board FILE",
	about: `Plans a workbook and serves the plan as a page, to this computer alone. There you can drag tasks,
ask for a date or for advice, try a breakdown, and save and issue the plan. The first line printed
is the page's address. The workbook is never changed, and is planned again whenever it is saved.
Ctrl-C ends the board, and saves a plan that you have edited.`,
	examples: []string{"rollplan board mill.xlsx --open"},
}

type boardCommand struct{ *console }

// Run serves the board until it is interrupted.
func (c boardCommand) Run(ctx context.Context, args []string) (err error) {
	desk := &boardDesk{console: c.console, request: planRequest{ending: "-board"}}
	r := &desk.request
	f := c.newFlags(boardManual)
	f.StringVarP(&r.output.path, "output", "o", "", "save plans to this `FILE`, or into this folder")
	f.BoolVar(&desk.open, "open", c.desktop, "open the board in the browser, and the mail draft after an issue")
	f.BoolVar(&desk.send, "send", false, "send the mail of an issue through the mail server that the environment names")
	r.addMethodFlag(f)
	r.addSearchFlags(f)
	r.addInputFlags(f)
	if r.input, err = f.parseFile(args); err != nil {
		return err
	}
	if c.json {
		return usagef("the board makes many plans and --json reports one. Leave --json out.")
	}
	if err := r.check(); err != nil {
		return err
	}
	if !files.Exists(r.input) {
		_, err := readPlant(r.input, r.orders)
		return err
	}
	server, err := board.Listen()
	if err != nil {
		return err
	}
	c.sayf("%s", server.URL)
	c.sayf("That is the planning board. It runs until you press Ctrl-C or close this window.")
	return desk.serve(ctx, server)
}

// boardDesk runs the commands for a board. The board never calls two at once.
type boardDesk struct {
	console    *console
	request    planRequest
	open, send bool
}

func (d *boardDesk) serve(ctx context.Context, server *board.Server) error {
	ctx, stop := context.WithCancel(ctx)
	b := board.New(ctx, d.load)
	// Noted before the first plan, so that a save during its search is not missed.
	saved, ticker := watch.New(d.request.watched()...), time.NewTicker(d.console.poll)
	defer ticker.Stop()
	b.Reload()
	var watching sync.WaitGroup
	watching.Go(func() {
		for saved.Wait(ctx, ticker.C) {
			b.Reload()
		}
	})
	watching.Go(func() {
		for clock := time.Tick(d.console.poll); ctx.Err() == nil; {
			select {
			case <-clock:
				b.FollowClock()
			case <-ctx.Done():
			}
		}
	})
	if d.open {
		watching.Go(func() { d.console.show(server.URL) })
	}
	failure := server.Serve(ctx, b)
	stop()
	watching.Wait()
	said, err := b.Close()
	d.console.list(said)
	return errors.Join(failure, err)
}

func (d *boardDesk) load() (*board.Input, error) {
	j, err := d.console.load(d.request.input, &d.request.planning)
	if bad, ok := errors.AsType[*badFile](err); ok && bad.path == d.request.input {
		err = &planner.InputError{Problems: bad.problems}
	}
	if err != nil {
		return nil, err
	}
	j.options.Baseline = true
	startNow := d.clockOf(j.plant)
	if startNow != nil {
		j.options.Start = startNow()
	}
	// A save replaces only an earlier one of this reading of the workbook, so no arrangement is lost.
	request := d.request
	request.output.owner = rand.Text()
	return &board.Input{
		Plant: j.plant, Options: j.options, Layout: j.layout,
		StartNow: startNow,
		Save: func(plan *planner.Plan) ([]string, error) {
			path, err := d.save(&request, j, plan)
			if err != nil {
				return nil, err
			}
			return []string{"The plan is saved as " + path + ". It is a draft until it is issued."}, nil
		},
		Issue: func(ctx context.Context, plan *planner.Plan) ([]string, bool, error) {
			return d.issue(ctx, &request, j, plan)
		},
	}, nil
}

// clockOf returns what gives Plan start, if that follows the clock, and otherwise nil.
func (d *boardDesk) clockOf(plant *planner.Plant) func() time.Time {
	now, given := moment{text: "now"}, strings.TrimSpace(d.request.start.text)
	if !strings.EqualFold(given, now.text) && (given != "" || !plant.Settings.PlanStart.IsZero()) {
		return nil
	}
	return func() time.Time {
		start, _ := now.in(plant.Settings.TimeZone, d.console.now()) // "now" can always be placed.
		return start
	}
}

// save writes a plan as the command plan does.
func (d *boardDesk) save(r *planRequest, j *job, plan *planner.Plan) (string, error) {
	// The board's plan is shared with its other versions, and saving fills in its origin.
	saved, err := d.capture(io.Discard).saveDraft(r, j, new(*plan))
	if err != nil {
		return "", err
	}
	return saved.Output, nil
}

// issue saves a plan and runs the command issue on the file.
func (d *boardDesk) issue(ctx context.Context, r *planRequest, j *job, plan *planner.Plan) (said []string, inForce bool, err error) {
	path, err := d.save(r, j, plan)
	if err != nil {
		return nil, false, err
	}
	var out strings.Builder
	c := d.capture(&out)
	err = issueCommand{c}.Run(ctx, []string{fmt.Sprint("--open=", d.open), fmt.Sprint("--send=", d.send), "--", path})
	if result, ok := c.result.(*issueResult); ok && result.Issued != "" {
		inForce, d.request.fresh, d.request.previous = true, false, ""
	}
	return strings.FieldsFunc(out.String(), func(r rune) bool { return r == '\n' }), inForce, err
}

// capture returns a console whose words go to the board.
func (d *boardDesk) capture(w io.Writer) *console {
	c := *d.console
	c.stdout, c.stderr, c.result = w, w, nil
	return &c
}
