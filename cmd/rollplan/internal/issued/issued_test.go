package issued

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestInForceIsTheHighestNumberOfThatInput(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{
		"mill-issued-9999-2027-03-09.xlsx",
		"mill-issued-10000-2027-03-01.xlsx",
		"~$mill-issued-10001-2027-03-01.xlsx", // Excel's lock file
		"mill-issued-10002-2027-03-01.eml",
		"mill-2-issued-10003-2027-03-01.xlsx",
	} {
		_, err := Copy{Path: name}.Keep(home, nil)
		require.NoError(t, err)
	}
	input := filepath.Join(home, "Mill.xlsm")
	found, err := InForce(input)
	require.NoError(t, err)
	assert.Equal(t, "mill-issued-10000-2027-03-01.xlsx", found.Name())
	assert.True(t, Holds(found.Path))
	assert.Equal(t, home, Home(found.Path))
	assert.Equal(t, "Mill-issued-10001-2027-03-02.xlsx",
		Next(input, found, time.Date(2027, 3, 2, 6, 0, 0, 0, time.UTC), ".xlsx").Name())

	found, err = InForce(filepath.Join(home, "bakery.xlsx"))
	require.NoError(t, err)
	assert.Zero(t, found)
}

func TestKeepNeverOverwrites(t *testing.T) {
	home, c := t.TempDir(), Copy{Path: "mill-issued-0001-2027-03-01.xlsx"}
	first, err := c.Keep(home, []byte("first"))
	require.NoError(t, err)
	second, err := c.Keep(home, []byte("second"))
	require.NoError(t, err)
	assert.NotEqual(t, first, second)
	content, err := os.ReadFile(first)
	require.NoError(t, err)
	assert.Equal(t, "first", string(content))
}
