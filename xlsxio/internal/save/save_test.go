package save

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func earlierPlan(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "März plan.xlsx")
	require.NoError(t, os.WriteFile(path, []byte("earlier"), 0o600))
	return path
}

// folder has the contents of each file beside path, by name.
func folder(t *testing.T, path string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	files := map[string]string{}
	for _, e := range entries {
		content, err := os.ReadFile(filepath.Join(filepath.Dir(path), e.Name()))
		require.NoError(t, err)
		files[e.Name()] = string(content)
	}
	return files
}

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func TestReplaceLeavesOnlyTheNewWorkbook(t *testing.T) {
	path := earlierPlan(t)
	written, err := Replace(excelize.NewFile(), path)
	require.NoError(t, err)
	assert.Equal(t, path, written)
	assert.Len(t, folder(t, path), 1)
	f, err := excelize.OpenFile(path)
	require.NoError(t, err)
	require.NoError(t, f.Close())
	if info, err := os.Stat(path); runtime.GOOS != "windows" && assert.NoError(t, err) {
		assert.Equal(t, fs.FileMode(0o600), info.Mode().Perm())
	}
}

func TestEarlierFileIsWholeDuringAndAfterAFailedWrite(t *testing.T) {
	path := earlierPlan(t)
	_, err := replace(func(w io.Writer) error {
		require.NoError(t, writeNew(w))
		assert.Equal(t, "earlier", folder(t, path)["März plan.xlsx"], "this is what a kill would leave")
		return syscall.ENOSPC
	}, path, os.Rename)
	require.ErrorIs(t, err, syscall.ENOSPC)
	assert.ErrorContains(t, err, "cannot write "+path)
	assert.Equal(t, map[string]string{"März plan.xlsx": "earlier"}, folder(t, path))
}

func TestLockedFileGetsTheFirstFreeName(t *testing.T) {
	path := earlierPlan(t)
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), "März plan (2).xlsx"), []byte("other"), 0o600))
	written, err := replace(writeNew, path, func(_, _ string) error { return fs.ErrPermission })
	require.NoError(t, err)
	assert.Equal(t, "März plan (3).xlsx", filepath.Base(written))
	assert.Equal(t, map[string]string{"März plan.xlsx": "earlier", "März plan (2).xlsx": "other", "März plan (3).xlsx": "new"}, folder(t, path))
}

func TestOpenFileGetsAnotherName(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("lock files are not consulted on Windows")
	}
	for _, mark := range []string{"~$März plan.xlsx", ".~lock.März plan.xlsx#"} {
		path := earlierPlan(t)
		require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), mark), nil, 0o600))
		_, err := replace(writeNew, path, os.Rename)
		require.NoError(t, err)
		assert.Equal(t, map[string]string{mark: "", "März plan.xlsx": "earlier", "März plan (2).xlsx": "new"}, folder(t, path))
	}
}

func TestNewNeverOverwrites(t *testing.T) {
	path := earlierPlan(t)
	require.ErrorIs(t, New(excelize.NewFile(), path), fs.ErrExist)
	assert.Equal(t, map[string]string{"März plan.xlsx": "earlier"}, folder(t, path))
	require.NoError(t, New(excelize.NewFile(), filepath.Join(filepath.Dir(path), "other.xlsx")))
	assert.NotEmpty(t, folder(t, path)["other.xlsx"])
}

func TestErrorsNameThePathAskedFor(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "absent", "plan.xlsx"), filepath.Join(dir, "plan.txt")} {
		_, err := Replace(excelize.NewFile(), path)
		require.ErrorContains(t, err, "cannot write "+path+":")
		assert.NotContains(t, err.Error(), ".tmp")
	}
	assert.Empty(t, folder(t, filepath.Join(dir, "plan.txt")))
}
