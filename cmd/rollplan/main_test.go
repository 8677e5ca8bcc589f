package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWrongUsageSaysWhatToDo(t *testing.T) {
	d := newDesk(t)
	for line, want := range map[string]string{
		"paln bakery.xlsx":                        "Did you mean plan?",
		"help isue":                               "Did you mean issue?",
		"plan":                                    "needs a file",
		"plan my bakery.xlsx":                     "quotation marks",
		"plan bakery.xlsx --time-limt 1":          "Did you mean --time-limit?",
		"plan bakery.xlsx -fresh":                 "Did you mean --fresh?",
		"plan bakery.xlsx --seed":                 "needs a value",
		"plan bakery.xlsx --seed x":               "whole number",
		"plan bakery.xlsx --threads -1":           "negative",
		"plan bakery.xlsx --time-limit 0":         "above zero",
		"plan bakery.xlsx --method atuo":          "Did you mean auto?",
		"plan bakery.xlsx --objective makespam":   "Did you mean makespan?",
		"plan bakery.xlsx --start 03/04/2027":     "year first",
		"plan bakery.xlsx --fresh --previous x":   "contradict",
		"plan bakery.xlsx --previous bakery.xlsx": "is not a plan",
		"plan bakery.xlsx -o plan.csv":            "must end in .xlsx",
		"new mill.xlsx --example flourmil":        "Did you mean flour-mill?",
		"new mill.xls":                            "must end in .xlsx",
		"demo mill.xlsx":                          "takes no file",
		"compare":                                 "needs a file",
		"issue bakery.xlsx":                       "is not a plan",
		"retime bakery.xlsx":                      "is not a plan",
		"promise bakery.xlsx --product Rye":       "--quantity above zero",
	} {
		s := d.run(exitUsage, strings.Fields(line)...)
		assert.Contains(t, s.stderr, want, line)
		r, _ := runJSON[outcome](d, exitUsage, strings.Fields(strings.TrimSuffix(line, " --seed")+" --nonsense")...)
		assert.Equal(t, exitUsage, r.ExitStatus, line)
		assert.NotEmpty(t, r.Error, line)
	}
	assert.Equal(t, []string{"bakery.xlsx"}, d.glob("*"))
	assert.Contains(t, d.run(exitUsage).stderr, "Commands:")
}

func TestUnreadableFilesExitWith1(t *testing.T) {
	d := newDesk(t)
	require.NoError(t, os.WriteFile("damaged.xlsx", d.bytes("bakery.xlsx")[:500], 0o644))
	for _, command := range []string{"plan", "check", "retime", "issue", "compare"} {
		for _, path := range []string{"missing.xlsx", "damaged.xlsx"} {
			r, _ := runJSON[outcome](d, exitFailed, command, path)
			assert.Contains(t, r.Error, path, command)
		}
	}
	assert.Contains(t, d.run(exitFailed, "plan", "bakry").stderr, "there is no file bakry. Did you mean bakery.xlsx?")
	assert.Contains(t, d.run(exitFailed, "plan", "bakery.xlsx", "-o", "nowhere/plan.xlsx").stderr, "no folder nowhere")
}

func TestEveryCommandHasHelpAndEveryFlagIsDocumented(t *testing.T) {
	reference, err := os.ReadFile("../../docs/commands.md")
	require.NoError(t, err)
	d := &desk{T: t}
	overview := d.run(exitDone, "--help").stdout
	for _, command := range d.console(nil, nil).commands() {
		assert.Contains(t, overview, command.summary)
		page := d.run(exitDone, "help", command.name).stdout
		assert.Equal(t, page, d.run(exitDone, command.name, "-h").stdout)
		assert.Contains(t, page, "Examples:\n  rollplan "+command.name)
		for _, flag := range regexp.MustCompile(`--[a-z-]+|ROLLPLAN_\w+`).FindAllString(page, -1) {
			assert.True(t, strings.Contains(string(reference), "`"+flag), "%s %s is not in docs/commands.md", command.name, flag)
		}
	}
	assert.NotContains(t, d.run(exitDone, "plan", "--help").stdout, "--windows")
	assert.Contains(t, d.run(exitDone, "plan", "--help-all").stdout, "--windows")
}

func TestPanicIsAFailureAndNotWrongUsage(t *testing.T) {
	var stdout, stderr strings.Builder
	c := newDesk(t).console(&stdout, &stderr)
	c.now = func() time.Time { panic("no clock") }
	assert.Equal(t, exitFailed, c.run(t.Context(), []string{"plan", "bakery.xlsx", "--json"}))
	assert.Contains(t, stdout.String(), `"error": "internal error: no clock`)
}

func TestVersion(t *testing.T) {
	d := &desk{T: t}
	version = "1.2.3"
	defer func() { version = "" }()
	assert.Contains(t, d.run(exitDone, "--version").stdout, "rollplan 1.2.3 ")
	assert.JSONEq(t, `{"exit_status": 0, "version": "1.2.3"}`, d.run(exitDone, "--json", "version").stdout)
}

func TestTimesAreOnThePlantsClock(t *testing.T) {
	vienna, err := time.LoadLocation("Europe/Vienna")
	require.NoError(t, err)
	// 23:20 in New York is 04:20 of the next day in Vienna, the day before its clocks go forward.
	now := time.Date(2027, 3, 26, 23, 20, 0, 0, time.FixedZone("", -4*60*60))
	for _, c := range []struct {
		moment
		zone *time.Location
		want string
	}{
		{moment{text: "now"}, nil, "2027-03-26T23:30:00Z"},
		{moment{text: "now"}, vienna, "2027-03-27T04:30:00+01:00"},
		{moment{text: "6:00"}, vienna, "2027-03-27T06:00:00+01:00"},
		{moment{text: "Tomorrow  06:00"}, vienna, "2027-03-28T06:00:00+02:00"},
		{moment{text: "2027-04-01T06:00"}, nil, "2027-04-01T06:00:00Z"},
		{moment{text: "2027-04-01T06:00:00Z"}, vienna, "2027-04-01T08:00:00+02:00"},
		{moment{text: "2027-04-01"}, nil, "2027-04-01T00:00:00Z"},
		{moment{text: "2027-03-28", endOfDay: true}, vienna, "2027-03-29T00:00:00+02:00"},
		{moment{text: "2027-04-01 00:00", endOfDay: true}, nil, "2027-04-01T00:00:00Z"},
	} {
		got, err := c.in(c.zone, now)
		require.NoError(t, err)
		assert.Equal(t, c.want, got.Format(time.RFC3339), c.text)
	}
}

func TestTimeLimits(t *testing.T) {
	for text, want := range map[string]time.Duration{"10": 10 * time.Second, "0.5s": 500 * time.Millisecond, "2 min": 2 * time.Minute} {
		got, err := parseLimit(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
