package xlsxio

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/read"
)

// Exports returns the paths of the exports that a workbook's Settings name and that are there, so
// that a program can watch them. It returns none for a workbook that cannot be read.
func Exports(path string) []string {
	folder := &exportFolder{path: filepath.Dir(path)}
	if b, err := openBook(path); err == nil {
		_, _, _, _ = read.Plant(b, read.Exports{Open: folder.open}) // ReadPlant reports what is wrong
	}
	return folder.opened
}

// exportFolder finds exports from the folder of a workbook.
type exportFolder struct {
	path   string
	opened []string
	oldest *read.File
}

func (e *exportFolder) open(name string) (*read.File, error) {
	// "Copy as path" in Windows adds the quotes. A workbook may go from there to another system.
	path := filepath.FromSlash(strings.ReplaceAll(strings.Trim(name, `"`), `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(e.path, path)
	}
	if strings.Contains(filepath.Base(path), "*") {
		path = newestMatch(path)
	}
	f, err := loadExport(path)
	if errors.Is(err, fs.ErrNotExist) || err != nil && strings.Contains(path, "*") {
		return nil, fmt.Errorf("there is no file %s. Export it to there, or correct the name", path)
	}
	if err == nil {
		e.opened = append(e.opened, path)
		if e.oldest == nil || f.Saved.Before(e.oldest.Saved) {
			e.oldest = f
		}
	}
	return f, err
}

// newestMatch returns the last saved file whose name fits a pattern in any case, or else the pattern.
func newestMatch(pattern string) string {
	folder, name := filepath.Split(pattern)
	name = strings.ReplaceAll(strings.ToLower(name), "[", "[[]")
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a folder that cannot be listed has no match
	newest, saved := pattern, time.Time{}
	for _, entry := range entries {
		fits, _ := filepath.Match(name, strings.ToLower(entry.Name()))
		if !fits || entry.IsDir() || strings.HasPrefix(entry.Name(), "~$") || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		if info, err := entry.Info(); err == nil && !info.ModTime().Before(saved) {
			newest, saved = filepath.Join(folder, entry.Name()), info.ModTime()
		}
	}
	return newest
}

func loadExport(path string) (*read.File, error) {
	data, err := book.Load(path, book.MaxCSV)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	return &read.File{Name: filepath.Base(path), Data: data, Saved: info.ModTime()}, nil
}
