// Package files names and writes the files that lie beside a planner's workbook.
package files

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rollplan/rollplan/internal/disk"
)

// Stem is a file's name without its folder and extension.
func Stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// Beside names a file in the folder of path, by its stem and an ending such as "-problems.xlsx".
func Beside(path, ending string) string {
	return filepath.Join(filepath.Dir(path), Stem(path)+ending)
}

// Same reports whether two paths lead to one file or folder, through links or other spellings too.
func Same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// Exists reports whether the name is taken, if only by a link that leads nowhere.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Numbered returns the first of path, path-2, path-3 and so on that is not taken.
func Numbered(path string, taken func(string) bool) string {
	name := path
	for n := 2; taken(name); n++ {
		name = Beside(path, fmt.Sprintf("-%d%s", n, filepath.Ext(path)))
	}
	return name
}

// Write replaces a file in one step, so that a full disk or a kill leaves the earlier one whole.
func Write(path string, content []byte) error {
	temp, err := os.CreateTemp(filepath.Dir(path), ".rollplan-*.tmp")
	if err != nil {
		return disk.Failure("write", path, err)
	}
	_, err = temp.Write(content)
	if err = errors.Join(err, temp.Sync(), temp.Close()); err == nil {
		// Some network drives have no modes to set.
		_ = os.Chmod(temp.Name(), 0o644)
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name()) // The first failure is the one to report.
	}
	return disk.Failure("write", path, err)
}

// Relative returns the way from a folder to a file, with forward slashes. It is the absolute path
// where there is none, as between two drives.
func Relative(folder, path string) string {
	target := filepath.Join(resolve(filepath.Dir(path)), filepath.Base(path))
	if way, err := filepath.Rel(resolve(folder), target); err == nil {
		target = way
	}
	return filepath.ToSlash(target)
}

// Follow is the reverse of [Relative].
func Follow(folder, way string) string {
	if way = filepath.FromSlash(way); filepath.IsAbs(way) {
		return way
	}
	if strings.HasPrefix(way, "..") {
		folder = resolve(folder)
	}
	return filepath.Join(folder, way)
}

// resolve follows links, because ".." leads up from where a folder really is.
func resolve(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		folder = resolved
	}
	return folder
}
