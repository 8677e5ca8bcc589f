package writeback

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/xuri/excelize/v2"
)

const (
	stylesPart = "xl/styles.xml"
	linksPart  = "xl/_rels/workbook.xml.rels"
	typesPart  = "[Content_Types].xml"
	mainSpace  = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	stylesKind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/styles"
)

// styleLists are the lists of a style sheet, in the order that the standard demands.
var styleLists = []string{"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles", "colors", "extLst"}

// shelveStyles keeps the planner's style sheet and theme as bytes. excelize would write them back
// without what it does not know, such as check boxes. Finish adds only the new entries.
func (c *Copy) shelveStyles() error {
	f := c.File
	own, err := c.ownStyles()
	if err != nil {
		return err
	}
	before, err := outlineOf(own)
	if err != nil {
		return err
	}
	if err := c.completeStyles(); err != nil {
		return err
	}
	for i, xf := range before.list("cellXfs").entries {
		// A result must not take over a style that looks like its own and hides a check box.
		if bytes.Contains(xf, []byte("extLst")) && i < len(f.Styles.CellXfs.Xf) {
			f.Styles.CellXfs.Xf[i].FontID = new(-1)
		}
	}
	c.undo = append(c.undo, func() error {
		all, err := xml.Marshal(f.Styles)
		if err != nil {
			return err
		}
		after, err := outlineOf(all)
		f.Pkg.Store(stylesPart, before.withNewEntries(after))
		f.Styles, f.Theme = nil, nil
		return err
	})
	return nil
}

var lastTag = regexp.MustCompile(`</(\w+:)?\w+>\s*$`)

// ownStyles returns the planner's style sheet. A workbook that has none gets an empty one.
func (c *Copy) ownStyles() ([]byte, error) {
	parts := c.parts()
	if own := parts[stylesPart]; len(own) > 0 {
		return own, nil
	}
	if bytes.Contains(parts[linksPart], []byte(stylesKind)) {
		return nil, errors.New("its styles are not where they are looked for. Open it in a spreadsheet program and save it, or plan without --write-back")
	}
	add := func(part, entry string) {
		c.File.Pkg.Store(part, lastTag.ReplaceAll(parts[part], []byte("<${1}"+entry+"/>$0")))
	}
	add(linksPart, `Relationship Id="rollplanStyles" Type="`+stylesKind+`" Target="styles.xml"`)
	add(typesPart, `Override PartName="/`+stylesPart+`" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"`)
	c.File.Relationships.Delete(linksPart)
	c.File.ContentTypes = nil
	return []byte(xml.Header + `<styleSheet xmlns="` + mainSpace + `"></styleSheet>`), nil
}

// completeStyles gives each list that the planner's style sheet lacks the defaults of a new workbook.
func (c *Copy) completeStyles() error {
	blank := excelize.NewFile()
	s, usual := c.File.Styles, blank.Styles
	if s.Fonts == nil || len(s.Fonts.Font) == 0 {
		s.Fonts = usual.Fonts
	}
	if s.Fills == nil || len(s.Fills.Fill) == 0 {
		s.Fills = usual.Fills
	}
	if s.Borders == nil || len(s.Borders.Border) == 0 {
		s.Borders = usual.Borders
	}
	if s.CellStyleXfs == nil || len(s.CellStyleXfs.Xf) == 0 {
		s.CellStyleXfs = usual.CellStyleXfs
	}
	if s.CellXfs == nil || len(s.CellXfs.Xf) == 0 {
		s.CellXfs = usual.CellXfs
	}
	// Excel takes the second fill for its grey pattern, whatever it says.
	if len(s.Fills.Fill) == 1 {
		s.Fills.Fill = append(s.Fills.Fill, usual.Fills.Fill[1:]...)
		s.Fills.Count = len(s.Fills.Fill)
	}
	return blank.Close()
}

// outline is a style sheet as the bytes of its lists and their entries.
type outline struct {
	head, tail []byte
	lists      []list
}

type list struct {
	name    string
	whole   []byte
	entries [][]byte
}

func (o outline) list(name string) list {
	if i := slices.IndexFunc(o.lists, func(l list) bool { return l.name == name }); i >= 0 {
		return o.lists[i]
	}
	return list{name: name}
}

func outlineOf(content []byte) (outline, error) {
	var o outline
	var starts []int64
	d := xml.NewDecoder(bytes.NewReader(content))
	for {
		at := d.InputOffset()
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) && len(o.tail) > 0 {
			return o, nil
		} else if err != nil {
			return o, fmt.Errorf("its styles cannot be read (%w). Open it in a spreadsheet program and save it", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			starts = append(starts, at)
			if len(starts) == 2 {
				o.lists = append(o.lists, list{name: t.Name.Local})
			}
			if len(starts) == 1 {
				o.head, o.tail = rootTags(content[:d.InputOffset()], t.Name)
			}
		case xml.EndElement:
			if len(starts) == 0 {
				return o, errors.New("its styles are damaged")
			}
			element := content[starts[len(starts)-1]:d.InputOffset()]
			starts = starts[:len(starts)-1]
			switch len(starts) {
			case 1:
				o.lists[len(o.lists)-1].whole = element
			case 2:
				o.lists[len(o.lists)-1].entries = append(o.lists[len(o.lists)-1].entries, element)
			}
		}
	}
}

// rootTags returns what opens and closes a document, even if its root has no content.
func rootTags(head []byte, root xml.Name) (opening, closing []byte) {
	if open, empty := bytes.CutSuffix(head, []byte("/>")); empty {
		head = slices.Concat(open, []byte(">"))
	}
	if root.Space != "" {
		return head, []byte("</" + root.Space + ":" + root.Local + ">")
	}
	return head, []byte("</" + root.Local + ">")
}

// withNewEntries returns the style sheet with the entries that another has beyond its own.
func (o outline) withNewEntries(other outline) []byte {
	out := bytes.NewBuffer(slices.Clone(o.head))
	for _, name := range styleLists {
		own, all := o.list(name), other.list(name).entries
		if len(all) <= len(own.entries) {
			out.Write(own.whole)
			continue
		}
		// The planner's may use a prefix, and the new entries have none.
		fmt.Fprintf(out, `<%s xmlns="%s" count="%d">`, name, mainSpace, len(all))
		out.Write(slices.Concat(slices.Concat(own.entries, all[len(own.entries):])...))
		fmt.Fprintf(out, "</%s>", name)
	}
	out.Write(o.tail)
	return out.Bytes()
}
