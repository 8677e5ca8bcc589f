package address_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/internal/address"
)

func TestPastedAddresses(t *testing.T) {
	for text, want := range map[string][]string{
		"a@example.com;":                     {"", "a@example.com"},
		"a@example.com; b@example.com":       {"", "a@example.com", "", "b@example.com"},
		"a@example.com,\n'o'b@example.com'":  {"", "a@example.com", "", "o'b@example.com"},
		"mailto:a@example.com b@example.com": {"", "a@example.com", "", "b@example.com"},
		"Halle, Süd <a@example.com>":         {"Halle, Süd", "a@example.com"},
		"Shift B [mailto:a@example.com]":     {"Shift B", "a@example.com"},
		"a@example.com <a@example.com>;":     {"a@example.com", "a@example.com"},
		`Line, 1 (night) <a@example.com>; "Stores; dock" <b@example.com>, c@example.com`: {
			"Line, 1 (night)", "a@example.com", "Stores; dock", "b@example.com", "", "c@example.com",
		},
	} {
		list, err := address.Parse(text)
		assert.NoError(t, err, text)
		var got []string
		for _, a := range list {
			got = append(got, a.Name, a.Address)
		}
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", ";", "floor", "floor, a@example.com", "Shift B; Stores <a@example.com>", "a@example,com", "a..b@example.com", "a@example.com\r\nBcc: b@example.com"} {
		_, err := address.Parse(text)
		assert.Error(t, err, text)
	}
}
