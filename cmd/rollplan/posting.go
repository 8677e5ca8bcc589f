package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/files"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/mail"
	"github.com/rollplan/rollplan/internal/shopfloor"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// passwordVariable has no flag: a command line is kept in histories and shown to other users.
const passwordVariable = "ROLLPLAN_SMTP_PASSWORD"

// posting is the mail side of issue.
type posting struct {
	send    bool
	from    string
	server  mail.Server
	message mail.Message
	sender  *mail.Sender
}

type mailSetting struct {
	value                *string
	flag, variable, help string
}

func (p *posting) settings() []mailSetting {
	return []mailSetting{
		{&p.server.Address, "smtp-server", "ROLLPLAN_SMTP_SERVER", "the mail server, as `HOST:PORT`"},
		{&p.server.User, "smtp-user", "ROLLPLAN_SMTP_USER", "sign in with this `NAME`"},
		{&p.server.Security, "smtp-security", "ROLLPLAN_SMTP_SECURITY", "the `KIND` of encryption: starttls, tls or none"},
		{&p.server.Authority, "smtp-ca", "ROLLPLAN_SMTP_CA", "trust the certificates in this PEM `FILE`"},
		{&p.from, "from", "ROLLPLAN_MAIL_FROM", "the sender's `ADDRESS`, if not the one on Recipients"},
	}
}

func (p *posting) addFlags(f *flags) {
	f.BoolVar(&p.send, "send", false, "send the mail through a mail server")
	for _, s := range p.settings() {
		f.StringVar(s.value, s.flag, "", s.help+" (or "+s.variable+")")
	}
}

// prepare composes the message and finds what would stop it from being sent, before anything is issued.
func (p *posting) prepare(c *console, plan *planner.Plan, report *planner.Report) error {
	for _, s := range p.settings() {
		*s.value = cmp.Or(*s.value, c.getenv(s.variable))
	}
	p.message = compose(plan, report)
	if problems := p.message.Address(plan.Plant.Recipients); len(problems) > 0 {
		c.listProblems(problems)
		if p.send {
			return usagef("not issued: mend the addresses in your workbook and plan again.")
		}
		c.warnf("the mail draft goes without those addresses.")
	}
	if p.from != "" && p.message.Address([]planner.Recipient{{Email: p.from, Role: planner.From}}) != nil {
		return usagef("the sender %q is not a mail address.", p.from)
	}
	if !p.send {
		return nil
	}
	if err := p.connectable(c.getenv(passwordVariable)); err != nil {
		return usagef("not issued: %v. Without --send, the mail is written as a draft that needs no set-up.", err)
	}
	return nil
}

func (p *posting) connectable(password string) (err error) {
	if p.message.From == nil {
		// Most user names are the mailbox's address. One that is not leaves From empty.
		p.message.Address([]planner.Recipient{{Email: p.server.User, Role: planner.From}})
	}
	if p.server.Password = password; p.server.User == "" && password != "" && p.message.From != nil {
		p.server.User = p.message.From.Address
	}
	switch {
	case p.server.Address == "":
		return errors.New("--send needs a mail server: give --smtp-server or set ROLLPLAN_SMTP_SERVER")
	case p.message.Recipients() == 0:
		return errors.New("there is nobody to send it to: fill in the Recipients sheet of your workbook and plan again")
	case p.message.From == nil:
		return errors.New("--send needs a sender: give --from or set ROLLPLAN_MAIL_FROM")
	case p.server.User != "" && password == "":
		return fmt.Errorf("the password of %s must be in the environment variable %s", p.server.User, passwordVariable)
	}
	p.sender, err = mail.NewSender(p.server)
	return err
}

// deliver writes the mail draft first, so that there is a way to the floor whatever the server does.
func (p *posting) deliver(ctx context.Context, c *console, d *draft, r *issueResult) error {
	p.message.FileName, p.message.Workbook = files.Stem(d.path)+d.extension, d.content
	if d.plan.Origin.WriteBack {
		c.warnf("the plan was made with --write-back, so the mail carries all the sheets of your own workbook.")
	}
	content, err := p.message.Draft()
	if err != nil {
		return err
	}
	path := filepath.Join(issued.Home(d.path), files.Stem(d.path)+".eml")
	if err := files.Write(path, content); err != nil {
		return err
	}
	r.Draft = path
	if !p.send {
		c.sayf("Nothing has been sent. The mail is ready: open %s and press Send.", path)
		if p.message.Recipients() == 0 {
			c.sayf("It has no addresses yet. Those on the Recipients sheet of your workbook are filled in for you.")
		}
		return nil
	}
	c.sayf("Sending through %s.", p.server.Address)
	if err := p.sender.Send(ctx, &p.message); err != nil {
		return fmt.Errorf("not sent: %w.\nThe plan is in force. Run the same command again, or open %s and send it yourself", err, path)
	}
	r.Sent = true
	c.sayf("Sent to %s.", words.Count(p.message.Recipients(), "recipient"))
	return nil
}

// compose says what a shift leader needs to know before opening the workbook.
func compose(plan *planner.Plan, report *planner.Report) mail.Message {
	sections := []mail.Section{
		{Text: shopfloor.Period(report)},
		{Text: shopfloor.Outcome(report.KPIs), Items: words.AtMost(10, shopfloor.Troubles(report))},
	}
	if plan.Previous != "" {
		text := "Nothing has changed since the last plan."
		if len(plan.Changes) > 0 {
			text = "The Changes sheet lists " + words.Count(len(plan.Changes), "change") + " since the last plan."
		}
		if issued.Edited(plan) {
			text = "The planner has edited the plan: please read your work list afresh."
		}
		sections = append(sections, mail.Section{Text: text})
	}
	return mail.Message{
		Subject:  fmt.Sprintf("%s: production plan from %s", cmp.Or(plan.Plant.Settings.Plant, "Plant"), words.Time(report.Start)),
		Sections: append(sections, mail.Section{Text: "The plan is attached. Its Work lists sheet has a page for each machine."}),
	}
}
