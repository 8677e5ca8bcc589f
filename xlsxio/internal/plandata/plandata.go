// Package plandata holds the parts of a plan that no visible table has, for its hidden sheet.
//
// The sheet has the format version in its first row. The rows after the second hold the data as
// JSON, compressed and in Base64, so that no spreadsheet program finds a date or a formula in it.
package plandata

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// Version is the format of the plans that are written. Label stands before it.
const (
	Version = 1
	Label   = "rollplan plan format"
)

const (
	// chunk is well under the 32,767 characters of a cell.
	chunk = 30000
	// prefix keeps a chunk from looking like a number or a formula.
	prefix = "data:"
	// largest bounds the data once it is unpacked, and mostRecords what it may decode to.
	largest     = 160 << 20
	mostRecords = 1_500_000
)

// Data is what the sheet holds. Its JSON is part of the format.
type Data struct {
	// Plan has no plant, tasks or flows.
	Plan planner.Plan
	// Settings are those that were used. Zone is the name of their time zone.
	Settings planner.Settings
	Zone     string
	Remarks  []planner.Problem
	// Plant is there if the workbook has the planner's own sheets, and not a copy of the input.
	Plant *planner.Plant `json:",omitempty"`
}

// Of returns the data of a plan, with or without its plant.
func Of(plan *planner.Plan, withPlant bool) *Data {
	d := &Data{Plan: *plan, Settings: plan.Plant.Settings, Remarks: plan.Plant.Remarks}
	d.Plan.Plant, d.Plan.Tasks, d.Plan.Flows = nil, nil, nil
	d.Plan.Changes = slices.Clone(plan.Changes)
	for i := range d.Plan.Changes {
		c := &d.Plan.Changes[i]
		c.Before, c.After = withoutSource(c.Before), withoutSource(c.After)
	}
	if zone := d.Settings.TimeZone; zone != nil {
		d.Zone, d.Settings.TimeZone = zone.String(), nil
	}
	if withPlant {
		plant := *plan.Plant
		plant.Settings, plant.Remarks = planner.Settings{}, nil
		d.Plant = &plant
	}
	return d
}

// withoutSource drops a task's row in an earlier plan, which is bulky and of no use here.
func withoutSource(t *planner.Task) *planner.Task {
	if t != nil {
		t = new(*t)
		t.Source = planner.Source{}
	}
	return t
}

// Restore fills in a plan, whose plant has been read from its sheets unless the data has it.
// A setting that is on those sheets stays as it is there.
func (d *Data) Restore(plan *planner.Plan) error {
	plant := cmp.Or(d.Plant, plan.Plant)
	used := &planner.Plant{Settings: d.Settings}
	if d.Zone != "" {
		zone, err := time.LoadLocation(d.Zone)
		if err != nil {
			return fmt.Errorf("its time zone %q is not known", d.Zone)
		}
		used.Settings.TimeZone = zone
	}
	stored := schema.Input(used)[0]
	for i, c := range schema.Input(plant)[0].Columns {
		if v := stored.Columns[i].Get(); c.Get().Blank && !v.Blank {
			c.Set(v)
		}
	}
	*plan = d.Plan
	plan.Plant, plant.Remarks = plant, d.Remarks
	inZone(plan, cmp.Or(plant.Settings.TimeZone, time.UTC))
	return nil
}

// inZone puts times back in the plant's zone: JSON keeps only their offset.
func inZone(plan *planner.Plan, zone *time.Location) {
	for _, t := range schema.Input(plan.Plant) {
		for i := range t.Len() {
			t.Load(i)
			for _, c := range t.Columns {
				if v := c.Get(); c.Kind == schema.Date && !v.Blank {
					c.Set(schema.Value{Time: v.Time.In(zone)})
				}
			}
			t.Store(i)
		}
	}
	for _, change := range plan.Changes {
		for _, task := range [...]*planner.Task{change.Before, change.After} {
			if task == nil {
				continue
			}
			for _, t := range [...]*time.Time{&task.SetupStart, &task.Start, &task.End} {
				if !t.IsZero() {
					*t = t.In(zone)
				}
			}
		}
	}
}

// Chunks returns the text of the sheet's data rows.
func (d *Data) Chunks() ([]string, error) {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(z).Encode(d), z.Close()); err != nil {
		return nil, err
	}
	var chunks []string
	for text := base64.StdEncoding.EncodeToString(packed.Bytes()); text != ""; text = text[min(chunk, len(text)):] {
		chunks = append(chunks, prefix+text[:min(chunk, len(text))])
	}
	return chunks, nil
}

// Read returns the data on a sheet, or nil if it is some other sheet of that name.
func Read(sheet *book.Sheet) (*Data, error) {
	if len(sheet.Rows) == 0 || sheet.Rows[0].At(1).Text != Label {
		return nil, nil
	}
	version, _, err := sheet.Rows[0].At(2).Amount(cell.Point)
	if err == nil && version > Version {
		return nil, fmt.Errorf("it is a plan in format %g, from a newer rollplan, and this one reads format %d. Update rollplan", version, Version)
	}
	var text strings.Builder
	for _, row := range sheet.Rows {
		if part, ok := strings.CutPrefix(row.At(1).Text, prefix); ok {
			text.WriteString(part)
		}
	}
	d := new(Data)
	if version != Version || d.unpack(text.String()) != nil {
		return nil, fmt.Errorf("its hidden sheet %q has been changed or damaged. Go back to an earlier copy, or plan again", sheet.Name)
	}
	return d, nil
}

func (d *Data) unpack(text string) error {
	z, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)))
	if err != nil {
		return err
	}
	// Reading to the end checks the checksum. What is cut off at the limit is not valid JSON.
	data, err := io.ReadAll(io.LimitReader(z, largest))
	if err != nil {
		return err
	}
	if bytes.Count(data, []byte("{")) > mostRecords {
		return errors.New("too many records")
	}
	return json.Unmarshal(data, d)
}
