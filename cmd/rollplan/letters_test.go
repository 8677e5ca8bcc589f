package main

import (
	"bytes"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	gomail "github.com/wneessen/go-mail"

	"github.com/rollplan/rollplan/planner"
)

// readMail returns the text and HTML of a mail, and its attachments by name.
func readMail(t *testing.T, eml []byte) (text, html string, attached map[string][]byte) {
	message, err := gomail.EMLToMsgFromReader(bytes.NewReader(eml))
	require.NoError(t, err)
	bodies := map[gomail.ContentType]string{}
	for _, part := range message.GetParts() {
		content, err := part.GetContent()
		require.NoError(t, err)
		bodies[part.GetContentType()] = strings.ReplaceAll(string(content), "\r", "")
	}
	attached = map[string][]byte{}
	for _, file := range message.GetAttachments() {
		var content bytes.Buffer
		_, err := file.Writer(&content)
		require.NoError(t, err)
		attached[file.Name] = content.Bytes()
	}
	return bodies[gomail.TypeTextPlain], bodies[gomail.TypeTextHTML], attached
}

// twoLines is the bakery with a wrapper beside its oven, and text that looks like markup.
func twoLines() *planner.Plant {
	plant := bakery()
	plant.Machines = append(plant.Machines, planner.Machine{Name: "Wrapper", Stage: "Pack/ship", Rate: 10})
	plant.Recipes = append(plant.Recipes, planner.Recipe{Product: "</script><b>Box", Step: 1, Machines: []string{"Wrapper"}})
	plant.Orders = append(plant.Orders, planner.Order{Name: "C", Product: "</script><b>Box", Quantity: 5, Customer: "Secret Ltd"})
	return plant
}

func TestMailListsTheFrozenJobsAfterWhatHasChanged(t *testing.T) {
	d, plant := newDesk(t), twoLines()
	d.put("bakery.xlsx", plant)
	d.issue(d.plan("bakery.xlsx").Output)
	plant.Downtime = []planner.Downtime{{Machines: []string{"Oven"}, From: monday, To: monday.Add(time.Hour)}}
	d.put("bakery.xlsx", plant)

	text, html, attached := readMail(t, d.bytes(d.issue(d.plan("bakery.xlsx").Output).Draft))
	assert.Regexp(t, `(?s)WHAT HAS CHANGED\nOven\n- Later: B \(Rye\) at Mon .*== Oven ==\nDown Mon 1 Mar 06:00 to 07:00.\nMonday 1 March\n.*\d:00–\d\d:00  White, 30, for A`, text)
	assert.Contains(t, text, "</script><b>Box, 5, for C")
	for _, markup := range []string{html, string(attached["bakery-plan-2027-03-01.html"])} {
		assert.Contains(t, markup, "&lt;/script&gt;&lt;b&gt;Box, 5, for C")
		assert.NotContains(t, markup, "<b>Box")
		assert.NotContains(t, markup, "Secret")
	}
}

func TestRecipientsWithMachinesGetOnlyTheirOwnWork(t *testing.T) {
	d, server := withMail(t, "floor@example.com")
	plant := twoLines()
	plant.Recipients = []planner.Recipient{
		{Email: "floor@example.com"},
		{Email: "packer@example.com", Machines: []string{"Pack/ship"}},
		{Email: "nobody@example.com", Machines: []string{"Oven"}},
		{Email: "driver@example.com", Machines: []string{"PACK/SHIP"}, Role: planner.Cc},
	}
	d.put("bakery.xlsx", plant)
	r, _ := runJSON[issueResult](d, exitFailed, "issue", d.plan("bakery.xlsx").Output, "--send")
	assert.Equal(t, []string{"bakery-plan-2027-03-01.eml", "bakery-plan-2027-03-01-Pack-ship.eml", "bakery-plan-2027-03-01-Oven.eml"}, r.Drafts)
	assert.Contains(t, r.Error, "The other mails have gone. Open bakery-plan-2027-03-01-Oven.eml")

	require.Len(t, server.Received(), 2)
	got := server.Received()[1]
	assert.ElementsMatch(t, []string{"packer@example.com", "driver@example.com"}, got.To)
	text, _, attached := readMail(t, got.Data)
	require.NoError(t, os.WriteFile("got.xlsx", attached["bakery-plan-2027-03-01-Pack-ship-floor.xlsx"], 0o644))
	for _, shown := range []string{text, string(attached["bakery-plan-2027-03-01-Pack-ship.html"]), d.sheetText("got.xlsx", "Work lists")} {
		assert.Contains(t, shown, "Wrapper")
		assert.NotContains(t, shown, "Rye")
	}
}

func TestFloorCopyIsAskedForByFlagOrSetting(t *testing.T) {
	d, plant := newDesk(t), bakery()
	_, _, attached := readMail(t, d.bytes(d.issue(d.plan("bakery.xlsx").Output, "--floor-copy").Draft))
	assert.Contains(t, attached, "bakery-plan-2027-03-01-floor.xlsx")

	plant.Settings.Attach = floorCopy
	d.put("bakery.xlsx", plant)
	r := d.issue(d.plan("bakery.xlsx").Output)
	_, _, attached = readMail(t, d.bytes(r.Draft))
	assert.Contains(t, attached, "bakery-plan-2027-03-01-floor.xlsx")
	assert.Contains(t, d.sheetText(r.Issued, "Orders"), "Rye", "the copy that is kept is whole")
}

func TestPageReplacesOnlyAnEarlierPage(t *testing.T) {
	d := newDesk(t)
	const usual = "bakery-plan-2027-03-01.html"
	for range 2 {
		assert.Equal(t, usual, d.plan("bakery.xlsx", "--html").HTML)
	}
	require.NoError(t, os.WriteFile(usual, []byte("my own"), 0o644))
	assert.NotEqual(t, usual, d.plan("bakery.xlsx", "--html").HTML)
	assert.Equal(t, "my own", string(d.bytes(usual)))
}
