package files

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFollowUndoesRelativeThroughALinkedFolder(t *testing.T) {
	root := t.TempDir()
	deep, link, input := filepath.Join(root, "a", "b"), filepath.Join(root, "out"), filepath.Join(root, "mill.xlsx")
	require.NoError(t, os.MkdirAll(deep, 0o755))
	require.NoError(t, Write(input, nil))
	if err := os.Symlink(deep, link); err != nil {
		t.Skip("no links here:", err)
	}
	way := Relative(link, input)
	assert.Equal(t, "../../mill.xlsx", way)
	assert.True(t, Same(input, Follow(link, way)))
}

func TestFailedWriteLeavesNothingBehind(t *testing.T) {
	root := t.TempDir()
	folder := filepath.Join(root, "taken")
	require.NoError(t, os.Mkdir(folder, 0o755))
	require.ErrorContains(t, Write(folder, []byte("x")), "cannot write")
	entries, err := os.ReadDir(root)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}
