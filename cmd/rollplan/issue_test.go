package main

import (
	"bytes"
	"net/mail"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	gomail "github.com/wneessen/go-mail"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/mail/mailtest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

func TestNextPlanCarriesOnFromTheOneIssued(t *testing.T) {
	d := newDesk(t)
	d.plan("bakery.xlsx", "--method", "lpt")
	assert.Empty(t, d.plan("bakery.xlsx", "-o", "better.xlsx").Previous, "a draft is not in force")

	first := d.issue(firstDraft)
	assert.Equal(t, filepath.Join("issued", "bakery-issued-0001-2027-03-01.xlsx"), first.Issued)
	assert.Equal(t, d.bytes(firstDraft), d.bytes(first.Issued))
	for _, path := range []string{firstDraft, first.Issued} {
		assert.True(t, d.issue(path).AlreadyIssued, path)
	}
	assert.Equal(t, []string{first.Issued}, d.glob("issued/*"))

	next, words := runJSON[planResult](d, exitDone, "plan", "bakery.xlsx")
	assert.Equal(t, first.Issued, next.Previous)
	assert.Contains(t, words, "Carrying on from the plan in force")
	assert.Equal(t, 1, next.KPIs.LateOrders, "the poor sequence is frozen")
	assert.Zero(t, d.plan("bakery.xlsx", "--previous", "better.xlsx").KPIs.LateOrders)
	assert.Zero(t, d.plan("bakery.xlsx", "--fresh").KPIs.LateOrders)
	assert.Contains(t, d.issue(firstDraft).Issued, "0002", "a fresh plan made knowingly")
	d.run(exitUsage, "plan", "bakery.xlsx", "-o", first.Issued)

	d.put("bakery-2.xlsx", bakery())
	assert.Empty(t, d.plan("bakery-2.xlsx").Previous, "another input in the folder")
}

func TestPlanWrittenElsewhereIsFoundFromItsInput(t *testing.T) {
	d := newDesk(t)
	d.put("north/plant.xlsx", bakery())
	d.put("south/plant.xlsx", bakery())
	require.NoError(t, os.Mkdir("out", 0o755))
	r := d.issue(d.plan("north/plant.xlsx", "-o", "out").Output)
	assert.Len(t, d.glob("out/issued/*.xlsx"), 1)
	assert.Len(t, d.glob("out/*.eml"), 1)
	assert.Equal(t, d.bytes(r.Issued), d.bytes(d.plan("north/plant.xlsx").Previous))
	assert.Empty(t, d.plan("south/plant.xlsx", "-o", "out/south.xlsx").Previous)

	require.NoError(t, os.Remove("south/plant.xlsx"))
	assert.Contains(t, d.run(exitDone, "issue", "out/south.xlsx", "--force").stderr, "not where it was")
}

func TestStaleDraftNeedsForceAndARivalGetsAWarning(t *testing.T) {
	d := newDesk(t)
	d.plan("bakery.xlsx", "--method", "lpt", "-o", "rival.xlsx")
	d.issue(d.plan("bakery.xlsx").Output)
	assert.Contains(t, d.run(exitDone, "issue", "rival.xlsx").stderr, "changes 2 frozen tasks")

	d.issue(d.plan("bakery.xlsx", "--start", "2027-03-02 06:00").Output)
	assert.Contains(t, d.run(exitUsage, "issue", firstDraft).stderr, "made before the plan now in force")
	assert.Len(t, d.glob("issued/*"), 3)
	assert.Contains(t, d.issue(firstDraft, "--force").Issued, "0004-2027-03-01")
}

func TestDamagedPlanInForceIsNeverSkippedSilently(t *testing.T) {
	d := newDesk(t)
	require.NoError(t, os.WriteFile(d.issue(d.plan("bakery.xlsx").Output).Issued, []byte("damaged"), 0o644))
	assert.Contains(t, d.run(exitFailed, "plan", "bakery.xlsx").stderr, "--fresh")
	d.issue(d.plan("bakery.xlsx", "--fresh").Output)
	assert.Contains(t, d.plan("bakery.xlsx").Previous, "0002")
}

func TestBrokenEditIsNamedRefusedAndRetimed(t *testing.T) {
	d := newDesk(t)
	d.plan("bakery.xlsx")
	assert.NotContains(t, d.run(exitDone, "check", firstDraft).stdout, "edited")
	// Rye now starts inside the white run of 08:00 to 11:00.
	d.move(firstDraft, "B", 3, 5)
	edited := d.bytes(firstDraft)

	checked, _ := runJSON[checkResult](d, exitFlawed, "check", firstDraft)
	require.Len(t, checked.Faults, 1)
	assert.Equal(t, "Oven", checked.Faults[0].Machine)
	assert.ElementsMatch(t, []string{"A", "B"}, checked.Faults[0].Orders)
	assert.Equal(t, "2027-03-01T09:00:00", checked.Faults[0].At)
	d.run(exitFlawed, "issue", firstDraft)
	assert.NoDirExists(t, "issued")

	d.run(exitUsage, "retime", firstDraft, "-o", firstDraft)
	retimed, _ := runJSON[planResult](d, exitDone, "retime", firstDraft)
	assert.Equal(t, 0.0, d.startOf(retimed.Output, "A"))
	assert.Equal(t, 3.0, d.startOf(retimed.Output, "B"))
	assert.Equal(t, edited, d.bytes(firstDraft))
	inForce := d.issue(retimed.Output).Issued
	assert.Equal(t, inForce, d.plan("bakery.xlsx").Previous)
}

func TestSoundEditIsIssuedWithItsSheetsRedrawn(t *testing.T) {
	d := newDesk(t)
	d.issue(d.plan("bakery.xlsx").Output)
	d.move(firstDraft, "A", 7, 10)
	assert.Contains(t, d.run(exitDone, "check", firstDraft).stdout, "edited")

	r := d.issue(firstDraft)
	plan, err := xlsxio.ReadPlan(r.Issued)
	require.NoError(t, err)
	assert.False(t, issued.Edited(plan))
	assert.Equal(t, 7.0, d.startOf(r.Issued, "A"))
	assert.NotEqual(t, d.sheetText(firstDraft, "Work lists"), d.sheetText(r.Issued, "Work lists"))
	assert.Equal(t, d.bytes(r.Issued), attachment(t, d.bytes(r.Draft)))

	again := d.issue(firstDraft)
	assert.True(t, again.AlreadyIssued)
	assert.Equal(t, d.bytes(r.Issued), attachment(t, d.bytes(again.Draft)))
}

func attachment(t *testing.T, eml []byte) []byte {
	message, err := gomail.EMLToMsgFromReader(bytes.NewReader(eml))
	require.NoError(t, err)
	require.Len(t, message.GetAttachments(), 2)
	var content bytes.Buffer
	_, err = message.GetAttachments()[0].Writer(&content)
	require.NoError(t, err)
	return content.Bytes()
}

// withMail plans the bakery with one recipient, and points the environment at a server.
func withMail(t *testing.T, recipient string) (*desk, *mailtest.Server) {
	d, server := newDesk(t), mailtest.Start(t, "starttls")
	plant := bakery()
	plant.Recipients = []planner.Recipient{{Name: "Night\nBcc: shift", Email: recipient}}
	d.put("bakery.xlsx", plant)
	d.plan("bakery.xlsx")
	d.env = map[string]string{
		"ROLLPLAN_SMTP_SERVER": server.Address, "ROLLPLAN_SMTP_CA": server.Authority,
		"ROLLPLAN_SMTP_USER": mailtest.User, "ROLLPLAN_SMTP_PASSWORD": mailtest.Password,
	}
	return d, server
}

func TestMailIsSentOnlyWhenAskedAndAFailureCanBeRepeated(t *testing.T) {
	d, server := withMail(t, "floor@example.com")
	r := d.issue(firstDraft)
	assert.False(t, r.Sent)
	draft, err := mail.ReadMessage(bytes.NewReader(d.bytes(r.Draft)))
	require.NoError(t, err)
	assert.Equal(t, `"Night Bcc: shift" <floor@example.com>`, draft.Header.Get("To"))
	assert.Equal(t, "bakery: production plan from Mon 1 Mar 2027 06:00", draft.Header.Get("Subject"))

	failed, _ := runJSON[issueResult](d, exitFailed, "issue", firstDraft, "--send", "--smtp-user", "other@example.com")
	assert.Contains(t, failed.Error, "refused the user name or the password")
	assert.Equal(t, r.Issued, failed.Issued)
	assert.Empty(t, server.Received())

	assert.True(t, d.issue(firstDraft, "--send").Sent)
	require.Len(t, server.Received(), 1)
	got := server.Received()[0]
	assert.Equal(t, []string{"floor@example.com"}, got.To)
	assert.Equal(t, d.bytes(firstDraft), attachment(t, got.Data))
	assert.Len(t, d.glob("issued/*"), 1)
}

func TestRefusedRecipientLosesNothing(t *testing.T) {
	d, server := withMail(t, "nobody@example.com")
	r, words := runJSON[issueResult](d, exitFailed, "issue", firstDraft, "--send")
	assert.Contains(t, words, "nobody@example.com")
	assert.FileExists(t, r.Issued)
	assert.FileExists(t, r.Draft)
	assert.Empty(t, server.Received())
}

func TestMissingMailSettingsStopTheIssue(t *testing.T) {
	d, _ := withMail(t, "floor@example.com")
	for variable, want := range map[string]string{
		"ROLLPLAN_SMTP_SERVER": "needs a mail server", "ROLLPLAN_SMTP_USER": "needs a sender", "ROLLPLAN_SMTP_PASSWORD": passwordVariable,
	} {
		value := d.env[variable]
		d.env[variable] = ""
		assert.Contains(t, d.run(exitUsage, "issue", firstDraft, "--send").stderr, want)
		d.env[variable] = value
	}
	d.put("bakery.xlsx", bakery())
	assert.Contains(t, d.run(exitUsage, "issue", d.plan("bakery.xlsx").Output, "--send").stderr, "nobody to send it to")
	assert.NoDirExists(t, "issued")
}
