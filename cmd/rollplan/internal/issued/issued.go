// Package issued keeps the folder of issued plans. The file names are its only state: the plan in
// force for an input is the one with the input's name and the highest number. Dates of files play
// no part, because copying and syncing change them.
package issued

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/files"
	"github.com/rollplan/rollplan/internal/disk"
	"github.com/rollplan/rollplan/planner"
)

const folderName = "issued"

var pattern = regexp.MustCompile(`(?i)^(.+)-issued-(\d{1,9})-\d{4}-\d\d-\d\d\.xls[xm]$`)

// Copy is an issued plan. The zero Copy stands for none.
type Copy struct {
	Path   string
	Number int
}

// Name is the copy's file name, or blank if there is none.
func (c Copy) Name() string {
	if c.Path == "" {
		return ""
	}
	return filepath.Base(c.Path)
}

// InForce finds the plan last issued for an input, in the issued folder beside it.
func InForce(input string) (Copy, error) {
	folder := filepath.Join(filepath.Dir(input), folderName)
	if info, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return Copy{}, nil
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return Copy{}, fmt.Errorf("cannot look for the plan in force: %w", err)
	}
	var last Copy
	for _, entry := range entries {
		parts := pattern.FindStringSubmatch(entry.Name())
		if parts == nil || planner.Key(parts[1]) != planner.Key(files.Stem(input)) {
			continue
		}
		if n, err := strconv.Atoi(parts[2]); err == nil && n > last.Number {
			last = Copy{Path: filepath.Join(folder, entry.Name()), Number: n}
		}
	}
	return last, nil
}

// Next names the copy that follows the one in force, for a plan of the given start and file extension.
func Next(input string, inForce Copy, start time.Time, extension string) Copy {
	n := inForce.Number + 1
	name := fmt.Sprintf("%s-issued-%04d-%s%s", files.Stem(input), n, start.Format(time.DateOnly), extension)
	return Copy{Path: filepath.Join(filepath.Dir(input), folderName, name), Number: n}
}

// Keep puts a plan's bytes under the copy's name in the issued folder of home, and returns the path.
// It never overwrites another plan.
func (c Copy) Keep(home string, content []byte) (string, error) {
	folder := filepath.Join(home, folderName)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", fmt.Errorf("cannot make the folder for issued plans: %w", err)
	}
	path := files.Numbered(filepath.Join(folder, c.Name()), func(path string) bool {
		there, err := disk.Read(path)
		return errors.Is(err, disk.ErrLocked) || err == nil && !slices.Equal(there, content)
	})
	if files.Exists(path) {
		return path, nil
	}
	return path, files.Write(path, content)
}

// Holds reports whether path is that of an issued copy.
func Holds(path string) bool {
	folder := filepath.Dir(path)
	return pattern.MatchString(filepath.Base(path)) && files.Same(folder, filepath.Join(up(folder), folderName))
}

func up(folder string) string { return filepath.Join(folder, "..") }

// Home is the folder that a plan was written to: for an issued copy, the one above its own.
func Home(plan string) string {
	if Holds(plan) {
		return up(filepath.Dir(plan))
	}
	return filepath.Dir(plan)
}

// Input returns the path of the workbook that a plan was made from, and whether it is there.
// If the plan has been moved, the workbook is taken to lie beside it.
func Input(path string, plan *planner.Plan) (string, bool) {
	home, way := Home(path), plan.Origin.Input
	if way == "" {
		way = filepath.Base(path)
	}
	if input := files.Follow(home, way); files.Exists(input) {
		return input, plan.Origin.Input != ""
	}
	input := filepath.Join(home, filepath.Base(filepath.FromSlash(way)))
	return input, files.Exists(input)
}

// Digest identifies what a planner can edit in a plan, whatever the order of its rows.
func Digest(plan *planner.Plan) string {
	var rows []string
	for _, t := range plan.Tasks {
		rows = append(rows, fmt.Sprintf("%q %s %.9g", t.ID, placement(t), t.Quantity))
	}
	for _, f := range plan.Flows {
		rows = append(rows, fmt.Sprintf("%q %q %q", f.From, f.To, planner.Key(f.Bin)))
	}
	slices.Sort(rows)
	return fmt.Sprintf("sha256:%.8x", sha256.Sum256(fmt.Append(nil, rows)))
}

// Edited reports whether a plan's Schedule or Flows differ from what its other sheets show.
func Edited(plan *planner.Plan) bool {
	return plan.Origin.Digest != "" && plan.Origin.Digest != Digest(plan)
}

// FrozenDifferences counts the frozen tasks of one plan that another lacks or places differently.
func FrozenDifferences(inForce, other *planner.Plan) int {
	placed := make(map[string]string, len(other.Tasks))
	for _, t := range other.Tasks {
		placed[t.ID] = placement(t)
	}
	n := 0
	for _, t := range inForce.Tasks {
		if t.Status == planner.Frozen && placed[t.ID] != placement(t) {
			n++
		}
	}
	return n
}

func placement(t planner.Task) string {
	return fmt.Sprintf("%q %d %d %d", planner.Key(t.Machine), t.SetupStart.Unix(), t.Start.Unix(), t.End.Unix())
}

// Moved returns the origin for a new version of a plan, in another folder or the same. A version of
// an issued copy replaces that copy.
func Moved(path string, plan *planner.Plan, folder string) planner.Origin {
	origin := plan.Origin
	input, _ := Input(path, plan)
	origin.Input = files.Relative(folder, input)
	if Holds(path) {
		origin.Replaces = filepath.Base(path)
	}
	return origin
}
