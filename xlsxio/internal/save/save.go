// Package save writes workbooks through a temporary file and a rename, so that a full disk or a
// kill leaves the earlier file whole.
package save

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/internal/disk"
)

// otherNames is how many numbered names are tried for a file that is locked.
const otherNames = 999

// Replace saves f at path, over any earlier file. If that file is open in a spreadsheet program or
// locked, it takes the first free name of the form "plan (2).xlsx". It returns the path written.
func Replace(f *excelize.File, path string) (written string, err error) {
	return replace(contents(f, path), path, os.Rename)
}

// New saves f at path. If the path is taken, the error is [fs.ErrExist] and nothing changes.
func New(f *excelize.File, path string) error {
	temp, err := stage(contents(f, path), path)
	if err != nil {
		return err
	}
	defer os.Remove(temp) //nolint:errcheck // It is gone after a rename.
	return failure(path, claim(temp, path))
}

// Hurry makes f compress in a third of the time, for a file that is about a third larger.
func Hurry(f *excelize.File) {
	f.SetZipWriter(func(w io.Writer) excelize.ZipWriter {
		z := zip.NewWriter(w)
		z.RegisterCompressor(zip.Deflate, func(part io.Writer) (io.WriteCloser, error) { return flate.NewWriter(part, flate.BestSpeed) })
		return z
	})
}

func contents(f *excelize.File, path string) func(io.Writer) error {
	return func(w io.Writer) error {
		f.Path = path // Its extension sets the content type.
		err := f.Write(w)
		if errors.Is(err, excelize.ErrWorkbookFileFormat) {
			return errors.New("the name must end in .xlsx")
		}
		return err
	}
}

func replace(write func(io.Writer) error, path string, rename func(from, to string) error) (string, error) {
	earlier, absent := os.Stat(path)
	if absent == nil && earlier.IsDir() {
		return "", failure(path, errors.New("it is a folder"))
	}
	temp, err := stage(write, path)
	if err != nil {
		return "", err
	}
	defer os.Remove(temp) //nolint:errcheck // It is gone after a rename.
	if absent == nil {
		// A plan that was kept private stays so. Not every disk has permissions.
		_ = os.Chmod(temp, earlier.Mode().Perm()|0o200)
	}
	if absent != nil || !markedOpen(path) {
		if err = rename(temp, path); err == nil {
			return path, nil
		} else if absent != nil {
			return "", failure(path, err)
		}
	}
	return beside(temp, path)
}

// beside moves temp to the first free numbered name next to path.
func beside(temp, path string) (string, error) {
	ext := filepath.Ext(path)
	for n := 2; n <= otherNames; n++ {
		other := fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(path, ext), n, ext)
		if err := claim(temp, other); err == nil {
			return other, nil
		} else if !errors.Is(err, fs.ErrExist) {
			return "", failure(other, err)
		}
	}
	return "", failure(path, disk.ErrLocked)
}

// stage writes the whole file to disk in the folder of path, and returns its temporary name.
func stage(write func(io.Writer) error, path string) (string, error) {
	// os.CreateTemp would make a file that only its owner can read.
	temp := filepath.Join(filepath.Dir(path), fmt.Sprintf(".rollplan-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", failure(path, err)
	}
	if err := cmp.Or(write(file), file.Sync(), file.Close()); err != nil {
		_ = os.Remove(temp)
		return "", failure(path, err)
	}
	return temp, nil
}

// claim moves temp to path unless that is taken.
func claim(temp, path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = cmp.Or(file.Close(), os.Rename(temp, path)); err != nil {
		_ = os.Remove(path)
	}
	return err
}

// markedOpen reports whether Excel or LibreOffice has left its lock file beside path. On Windows
// the rename itself fails for an open file, and a lock file may be left over from a crash.
func markedOpen(path string) bool {
	if runtime.GOOS == "windows" {
		return false
	}
	dir, name := filepath.Split(path)
	for _, mark := range []string{"~$" + name, ".~lock." + name + "#"} {
		if _, err := os.Lstat(filepath.Join(dir, mark)); err == nil {
			return true
		}
	}
	return false
}

func failure(path string, err error) error { return disk.Failure("write", path, err) }

// Same reports whether two paths lead to one existing file.
func Same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
