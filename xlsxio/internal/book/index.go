package book

import (
	"errors"
	"path"
	"strconv"

	"github.com/rollplan/rollplan/xlsxio/internal/cell"
)

// mostEntries bounds the lists of sheets, links and styles. Excel allows 65,490 styles.
const mostEntries = 200_000

// link is a relationship from one part to another.
type link struct{ id, kind, part string }

func (b *Book) links(from string) ([]link, error) {
	folder, name := path.Split(from)
	var links []link
	err := b.walk(partName(folder, "_rels/"+name+".rels"), visitor{start: func(name, _ string, a attributes) error {
		if name == "Relationship" {
			links = append(links, link{a.get("Id"), path.Base(a.get("Type")), partName(folder, a.get("Target"))})
			return b.entry(len(links), a)
		}
		return nil
	}})
	return links, err
}

// entry counts the nth entry of a list against the limits.
func (b *Book) entry(n int, a attributes) error {
	if n > mostEntries {
		return tooLarge("200,000 sheets or styles")
	}
	size := 0
	for _, attr := range a {
		size += len(attr.Value)
	}
	return b.spend(0, size)
}

// readIndex reads what all sheets share: their names, the strings and the formats.
func (b *Book) readIndex() error {
	main := "/xl/workbook.xml"
	if roots, err := b.links("/"); err == nil {
		for _, l := range roots {
			if l.kind == "officeDocument" {
				main = l.part
			}
		}
	}
	links, err := b.links(main)
	if err != nil {
		return err
	}
	date1904, err := b.readTabs(main, links)
	for _, l := range links {
		switch {
		case err != nil:
		case l.kind == "styles" && b.formats == nil:
			b.formats = []*cell.Format{}
			err = b.readFormats(l.part)
		case l.kind == "sharedStrings" && b.strings == nil && b.parts[l.part] != nil:
			b.strings = []string{}
			err = b.readStrings(l.part)
		}
	}
	if len(b.formats) == 0 {
		b.formats = []*cell.Format{{}}
	}
	for _, f := range b.formats {
		f.Date1904 = date1904
	}
	return err
}

func (b *Book) readTabs(main string, links []link) (date1904 bool, err error) {
	byID, taken := map[string]link{}, map[string]bool{}
	for _, l := range links {
		byID[l.id] = l
	}
	err = b.walk(main, visitor{start: func(name, parent string, a attributes) error {
		switch {
		case name == "workbookPr" && parent == "workbook":
			date1904 = a.flag("date1904")
		case name == "sheet" && parent == "sheets":
			l, linked := byID[a.get("id")]
			if linked && taken[l.part] {
				return errors.New("two sheets share one part")
			}
			taken[l.part] = true
			if state := a.get("state"); l.kind == "worksheet" || !linked {
				b.Tabs = append(b.Tabs, Tab{Name: unescape(a.get("name")), Hidden: state != "" && state != "visible", part: l.part})
			}
			return b.entry(len(b.Tabs), a)
		}
		return nil
	}})
	if err == nil && len(b.Tabs) == 0 {
		err = damaged(errors.New("it has no sheets"))
	}
	return date1904, err
}

func (b *Book) readFormats(part string) error {
	custom := map[int]cell.Format{}
	var struck []bool
	return b.walk(part, visitor{start: func(name, parent string, a attributes) error {
		id, _ := strconv.Atoi(a.get("numFmtId"))
		switch {
		case name == "numFmt" && parent == "numFmts":
			code := a.get("formatCode")
			custom[id] = cell.CustomFormat(code[:min(len(code), 255)])
		case name == "font" && parent == "fonts":
			struck = append(struck, false)
		case name == "strike" && parent == "font" && len(struck) > 0 && len(b.formats) == 0:
			struck[len(struck)-1] = a.get("val") == "" || a.flag("val")
		case name == "xf" && parent == "cellXfs":
			f, isCustom := custom[id]
			if !isCustom {
				f = cell.BuiltInFormat(id)
			}
			font, _ := strconv.Atoi(a.get("fontId"))
			f.Struck = font >= 0 && font < len(struck) && struck[font]
			b.formats = append(b.formats, &f)
		default:
			return nil
		}
		return b.entry(max(len(custom), len(struck), len(b.formats)), a)
	}})
}

func (b *Book) readStrings(part string) error {
	var text []byte
	return b.walk(part, visitor{
		text: func(name, parent string, s []byte) error {
			if name != "t" || parent == "rPh" { // rPh is a guide to pronunciation
				return nil
			}
			text = append(text, s...)
			return b.spend(0, len(s))
		},
		end: func(name string) error {
			if name != "si" {
				return nil
			}
			b.strings, text = append(b.strings, cell.OfText(unescape(string(text))).Text), text[:0]
			return b.spend(0, 16)
		},
	})
}
