package tables

import (
	"fmt"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// WriteInput adds a clean copy of a plant to a workbook: the sheets and columns that it uses.
func WriteInput(f *excelize.File, plant *planner.Plant) error {
	b, err := newBook(f, plant)
	if err != nil {
		return err
	}
	for _, t := range schema.Input(plant) {
		if t.Len() == 0 && !t.Required {
			continue
		}
		s := b.Sheet(t.Name)
		columns := columnsOf(t, func(c *schema.Column) bool { return c.Use == schema.Required || inUse(t, c) })
		if t.Name == schema.SettingsSheet {
			fillSettings(s, columns, plant.Settings.TimeZone)
		} else {
			fill(s, t, columns, plainHeader, plant.Settings.TimeZone)
		}
		if err := s.Flush(); err != nil {
			return err
		}
	}
	return nil
}

// newBook refuses a plant whose times could not be read back.
func newBook(f *excelize.File, plant *planner.Plant) (*style.Book, error) {
	if zone := plant.Settings.TimeZone; zone != nil {
		if _, err := time.LoadLocation(zone.String()); err != nil || zone == time.Local || zone.String() == "" {
			return nil, fmt.Errorf("the time zone %q has no IANA name to write", zone)
		}
	}
	b := style.NewBook(f)
	b.Footer = plant.Settings.Plant
	return b, nil
}

// fillSettings gives each setting a row.
func fillSettings(s *style.Sheet, settings []*schema.Column, zone *time.Location) {
	s.HeadRows = s.AddRow(rowHeight + 6)
	s.Put(1, 1, style.Text("Setting"), style.Header)
	s.Put(1, 2, style.Text("Value"), style.Header)
	s.Widen(1, 1, 130)
	s.Widen(2, 2, 260)
	for _, c := range settings {
		row, value := s.AddRow(0), contentOf(c, zone)
		value.look.Align = style.Left
		put(s, row, 1, content{style.Text(c.Header()), style.Look{Bold: true}, c.Header()})
		put(s, row, 2, value)
	}
}
