package mail

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wneessen/go-mail/smtp"
	"golang.org/x/oauth2"
)

// signIn is an account, and the mechanisms that are left to try it with.
type signIn struct {
	user string
	// tokens is nil for a password.
	tokens     func(context.Context) (*oauth2.Token, error)
	token      *oauth2.Token
	mechanisms []mechanism
}

type mechanism struct {
	name string
	auth func() smtp.Auth
}

func newSignIn(s Server, host string) (*signIn, error) {
	in := &signIn{user: s.User}
	if s.OAuth.ClientID != "" {
		var err error
		in.tokens, err = s.tokenSource()
		in.mechanisms = []mechanism{{"XOAUTH2", func() smtp.Auth { return smtp.XOAuth2Auth(s.User, in.token.AccessToken) }}}
		return in, err
	}
	// The connection is encrypted, so those that work with any store of passwords come first: each
	// refusal may count towards locking the account.
	in.mechanisms = []mechanism{
		{"PLAIN", func() smtp.Auth { return smtp.PlainAuth("", s.User, s.Password, host, false) }},
		{"LOGIN", func() smtp.Auth { return smtp.LoginAuth(s.User, s.Password, host, false) }},
		{"SCRAM-SHA-256", func() smtp.Auth { return smtp.ScramSHA256Auth(s.User, s.Password) }},
		{"SCRAM-SHA-1", func() smtp.Auth { return smtp.ScramSHA1Auth(s.User, s.Password) }},
		{"NTLM", func() smtp.Auth { return smtp.NTLMAuth(s.User, s.Password, "") }},
		{"CRAM-MD5", func() smtp.Auth { return smtp.CRAMMD5Auth(s.User, s.Password) }},
	}
	return in, nil
}

func (s *signIn) usesOAuth() bool { return s != nil && s.tokens != nil }

// prepare gets a token, if one is needed and the last has run out.
func (s *signIn) prepare(ctx context.Context) (err error) {
	if s.usesOAuth() && !s.token.Valid() {
		s.token, err = s.tokens(ctx)
	}
	return err
}

// attempt is one try, with the first mechanism that is left and that the server offers.
type attempt struct {
	*signIn
	smtp.Auth
}

func (s *signIn) attempt() *attempt { return &attempt{signIn: s} }

// Start is called with what the server offers.
func (a *attempt) Start(server *smtp.ServerInfo) (string, []byte, error) {
	if !server.TLS {
		return "", nil, errors.New("the connection is not encrypted")
	}
	offered := slices.DeleteFunc(slices.Clone(a.mechanisms), func(m mechanism) bool {
		return !slices.ContainsFunc(server.Auth, func(name string) bool { return strings.EqualFold(name, m.name) })
	})
	switch {
	case len(offered) > 0:
		a.mechanisms, a.Auth = offered, offered[0].auth()
		return a.Auth.Start(server)
	case len(server.Auth) == 0:
		return "", nil, errors.New("it takes no account: give no user")
	case a.usesOAuth():
		return "", nil, fmt.Errorf("it offers no XOAUTH2, only %s: use a password", strings.Join(server.Auth, ", "))
	}
	return "", nil, fmt.Errorf("it takes no password, only %s: sign in with OAuth", strings.Join(server.Auth, ", "))
}

// giveUp drops the mechanism that has failed, and reports whether there is another to try.
func (a *attempt) giveUp() bool {
	if a.Auth == nil || len(a.mechanisms) == 1 {
		return false
	}
	a.mechanisms = a.mechanisms[1:]
	return true
}
