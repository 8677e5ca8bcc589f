// Package mail makes the message that carries a plan to the floor, as a draft or sent by SMTP.
package mail

import (
	"bytes"
	"fmt"
	netmail "net/mail"
	"path/filepath"
	"strings"

	gomail "github.com/wneessen/go-mail"

	"github.com/rollplan/rollplan/internal/address"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// Message is a mail with its attachments.
type Message struct {
	// From may be nil in a draft: the mail program fills it in.
	From        *netmail.Address
	To, Cc, Bcc []*netmail.Address
	Subject     string
	// Text and HTML are two forms of one body.
	Text, HTML  string
	Attachments []Attachment
}

// Attachment is a workbook or a page.
type Attachment struct {
	Name    string
	Content []byte
}

var contentTypes = map[string]gomail.ContentType{
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
	".html": "text/html",
}

// Address adds the rows of Recipients, and returns a problem for each that had to be left out.
func (m *Message) Address(recipients []planner.Recipient) []planner.Problem {
	var problems []planner.Problem
	for _, r := range recipients {
		list, err := address.Parse(r.Email)
		if err != nil {
			problems = append(problems, r.Source.Problem(planner.Error, "Email",
				fmt.Sprintf("%q is not a mail address. %s", r.Email, address.Advice)))
			continue
		}
		if name := words.Line(r.Name); name != "" && len(list) == 1 {
			list[0].Name = name
		}
		switch r.Role {
		case planner.From:
			m.From = list[0]
		case planner.Cc:
			m.Cc = append(m.Cc, list...)
		case planner.Bcc:
			m.Bcc = append(m.Bcc, list...)
		default:
			m.To = append(m.To, list...)
		}
	}
	return problems
}

// Recipients counts those who get the message.
func (m *Message) Recipients() int { return len(m.To) + len(m.Cc) + len(m.Bcc) }

// Draft returns the message as an .eml file that opens ready to send.
func (m *Message) Draft() ([]byte, error) {
	msg, err := m.build()
	if err != nil {
		return nil, err
	}
	// Outlook and Thunderbird open a file with this header for editing, not as mail received.
	msg.SetGenHeader("X-Unsent", "1")
	// go-mail never writes Bcc, which is right for sending; a draft would lose those recipients.
	if len(m.Bcc) > 0 {
		msg.SetGenHeaderPreformatted("Bcc", strings.Join(msg.GetBccString(), ",\r\n "))
	}
	var draft bytes.Buffer
	_, err = msg.WriteTo(&draft)
	return draft.Bytes(), err
}

func (m *Message) build() (*gomail.Msg, error) {
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	msg.SetAddrHeaderFromMailAddress(gomail.HeaderFrom, m.From)
	for header, addresses := range map[gomail.AddrHeader][]*netmail.Address{
		gomail.HeaderTo: m.To, gomail.HeaderCc: m.Cc, gomail.HeaderBcc: m.Bcc,
	} {
		if len(addresses) > 0 {
			msg.SetAddrHeaderFromMailAddress(header, addresses...)
		}
	}
	msg.Subject(words.Line(m.Subject))
	msg.SetBodyString(gomail.TypeTextPlain, m.Text)
	msg.AddAlternativeString(gomail.TypeTextHTML, m.HTML)
	for _, a := range m.Attachments {
		kind := gomail.WithFileContentType(contentTypes[strings.ToLower(filepath.Ext(a.Name))])
		if err := msg.AttachReader(a.Name, bytes.NewReader(a.Content), kind); err != nil {
			return nil, err
		}
	}
	return msg, nil
}
