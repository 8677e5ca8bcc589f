package watch

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSaveByRenameCountsOnceWhenItIsOver(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(name, text string) { require.NoError(t, os.WriteFile(name, []byte(text), 0o644)) }
	write("mill.xlsx", "old")
	f := New(filepath.Join(".", "mill.xlsx"))
	last := f.seen

	write("~$mill.xlsx", "lock")
	write("A1B2C3D4", "new")
	assert.False(t, f.saved(&last), "other files")
	require.NoError(t, os.Rename("mill.xlsx", "E5F6.tmp"))
	assert.False(t, f.saved(&last), "missing")
	assert.False(t, f.saved(&last), "still missing")
	require.NoError(t, os.Rename("A1B2C3D4", "mill.xlsx"))
	assert.False(t, f.saved(&last), "only just there")
	assert.True(t, f.saved(&last))
	assert.False(t, f.saved(&last), "already reported")

	write("mill.xlsx", "half")
	assert.False(t, f.saved(&last), "being written in place")
	write("mill.xlsx", "half and the rest")
	assert.False(t, f.saved(&last), "still growing")
	assert.True(t, f.saved(&last))
}
