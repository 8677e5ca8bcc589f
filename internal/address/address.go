// Package address reads mail addresses as people type them and as mail programs copy them.
package address

import (
	"errors"
	"net/mail"
	"regexp"
	"strings"
)

// Advice follows an address that cannot be read.
const Advice = "Type one such as floor@example.com, with semicolons between several."

const plain = `[^\s<>()\[\]"',;:@][^\s<>()\[\]",;:@]*@[^\s<>()\[\]"',;:@]+`

var (
	// named is "Müller, Jörg <floor@example.com>": Outlook puts no quotes round the comma. The
	// name may be an address again.
	named = regexp.MustCompile(`^("[^"]*"|'?` + plain + `'?|[^<>@;\n"]*?) *[<(\[] *(?i:mailto:|smtp:)?(` + plain + `) *[>)\]]`)
	bare  = regexp.MustCompile(`^()'?(?i:mailto:|smtp:)?(` + plain + `)'?`)
)

var errUnreadable = errors.New("not a mail address")

// Parse returns the addresses in a cell. If any part of it is no address, it returns an error.
func Parse(text string) ([]*mail.Address, error) {
	const separators = " ,;\t\r\n"
	if one, err := mail.ParseAddress(text); err == nil {
		return []*mail.Address{one}, nil
	}
	var all []*mail.Address
	for rest := strings.Trim(text, separators); rest != ""; {
		m := named.FindStringSubmatch(rest)
		if m == nil {
			m = bare.FindStringSubmatch(rest)
		}
		if m == nil {
			return nil, errUnreadable
		}
		one, err := mail.ParseAddress(m[2])
		if err != nil {
			return nil, errUnreadable
		}
		one.Name = strings.Join(strings.Fields(strings.Trim(m[1], `"'`)), " ")
		all, rest = append(all, one), strings.TrimLeft(rest[len(m[0]):], separators)
	}
	if len(all) == 0 {
		return nil, errUnreadable
	}
	return all, nil
}
