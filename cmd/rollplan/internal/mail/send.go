package mail

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"os"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
)

// Server says how to reach a mail server. There is no default one.
type Server struct {
	// Address is a host, with a port unless it is the usual one for Security.
	Address string
	// Security is "starttls", "tls" or "none". Blank is "tls" on port 465, and otherwise "starttls".
	Security       string
	User, Password string
	// Authority is a PEM file of certificates to trust in place of the system's.
	Authority string
}

// Sender is a server whose settings have been checked.
type Sender struct {
	client *gomail.Client
}

// timeout covers the whole upload of a large workbook, since go-mail sets one deadline for it.
const timeout = 2 * time.Minute

// NewSender checks the settings. It does not connect.
func NewSender(s Server) (*Sender, error) {
	host, port, err := s.hostAndPort()
	if err != nil {
		return nil, err
	}
	config, err := s.tlsConfig(host)
	if err != nil {
		return nil, err
	}
	options := []gomail.Option{gomail.WithTimeout(timeout), gomail.WithTLSConfig(config), gomail.WithPort(port)}
	switch security := strings.ToLower(s.Security); {
	case security == "tls", security == "" && port == 465:
		options = append(options, gomail.WithSSL())
	case security == "starttls", security == "":
		options = append(options, gomail.WithTLSPolicy(gomail.TLSMandatory))
	case security != "none":
		return nil, fmt.Errorf("the mail security %q is not one of starttls, tls and none", s.Security)
	case s.User != "":
		return nil, errors.New("a password is never sent without encryption: use starttls or tls, or give no user")
	default:
		options = append(options, gomail.WithTLSPolicy(gomail.NoTLS))
	}
	if s.User != "" {
		options = append(options, gomail.WithSMTPAuth(gomail.SMTPAuthAutoDiscover),
			gomail.WithUsername(s.User), gomail.WithPassword(s.Password))
	}
	client, err := gomail.NewClient(host, options...)
	if err != nil {
		return nil, err
	}
	return &Sender{client: client}, nil
}

func (s Server) hostAndPort() (string, int, error) {
	host, digits, err := net.SplitHostPort(s.Address)
	if err != nil {
		host, digits = strings.Trim(s.Address, "[]"), "587"
		switch strings.ToLower(s.Security) {
		case "tls":
			digits = "465"
		case "none":
			digits = "25"
		}
	}
	port, err := strconv.ParseUint(digits, 10, 16)
	if err != nil || port == 0 || host == "" || strings.ContainsAny(host, "/@ ") {
		return "", 0, errors.New("give the mail server as a name and a port, such as mail.example.com:587")
	}
	if strings.Contains(host, ":") {
		// go-mail joins host and port with a bare colon.
		host = "[" + host + "]"
	}
	return host, int(port), nil
}

func (s Server) tlsConfig(host string) (*tls.Config, error) {
	config := &tls.Config{ServerName: strings.Trim(host, "[]"), MinVersion: tls.VersionTLS12}
	if s.Authority == "" {
		return config, nil
	}
	certificates, err := os.ReadFile(s.Authority)
	if err != nil {
		return nil, fmt.Errorf("cannot read the mail server's certificate: %w", err)
	}
	config.RootCAs = x509.NewCertPool()
	if !config.RootCAs.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("%s holds no certificate in PEM form", s.Authority)
	}
	return config, nil
}

// Send delivers the message to all of its recipients or to none, so a failed send can be repeated
// without anybody getting it twice: go-mail abandons the message if the server refuses one address.
func (s *Sender) Send(ctx context.Context, m *Message) error {
	msg, err := m.build()
	if err != nil {
		return err
	}
	err = s.client.DialAndSendWithContext(ctx, msg)
	// A server that has taken the message and then hangs up rudely has still taken it.
	if err == nil || msg.IsDelivered() {
		return nil
	}
	return fmt.Errorf("%s (%w)", s.explain(err), err)
}

func (s *Sender) explain(err error) string {
	server := "the mail server " + s.client.ServerAddr()
	if refusal, ok := errors.AsType[*gomail.SendError](err); ok {
		switch refusal.Reason {
		case gomail.ErrSMTPRcptTo:
			return server + " refused a recipient, so nobody got the mail"
		case gomail.ErrSMTPMailFrom:
			return server + " refused the sender's address"
		}
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return server + " has a certificate that this computer does not trust"
	}
	if reply, ok := errors.AsType[*textproto.Error](err); ok && reply.Code == 535 {
		return server + " refused the user name or the password"
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok && failure.Op == "dial" {
		return server + " cannot be reached"
	}
	return server + " did not take the mail"
}
