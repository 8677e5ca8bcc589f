package book

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// longestToken bounds a tag or a run of text, which the decoder holds whole in memory.
	longestToken = 1 << 20
	deepest      = 64
)

// errEnough stops a walk early.
var errEnough = errors.New("enough is read")

// visitor receives the parts of an XML document. Names come without their prefix, so that Strict
// and Transitional workbooks read alike. Any of its functions may be nil.
type visitor struct {
	start func(name, parent string, attrs attributes) error
	text  func(name, parent string, text []byte) error
	end   func(name string) error
}

type attributes []xml.Attr

func (a attributes) get(name string) string {
	for i := range a {
		if a[i].Name.Local == name && a[i].Name.Space != "xmlns" {
			return a[i].Value
		}
	}
	return ""
}

func (a attributes) flag(name string) bool {
	v := a.get(name)
	return v == "1" || v == "true"
}

// meter fails once more than longestToken bytes are read between two resets.
type meter struct {
	io.Reader
	used int
}

func (m *meter) Read(p []byte) (int, error) {
	if m.used > longestToken {
		return 0, tooLarge(fmt.Sprintf("%d MB for one cell or tag", longestToken>>20))
	}
	n, err := m.Reader.Read(p)
	m.used += n
	return n, err
}

// walk reads a part to its end, where the archive checks its checksum.
func (b *Book) walk(part string, v visitor) error {
	f := b.parts[part]
	if f == nil {
		return damaged(fmt.Errorf("%s is missing", part))
	}
	r, err := f.Open()
	if err == nil {
		err = errors.Join(v.visit(r), r.Close())
	}
	if err != nil && !errors.Is(err, errEnough) {
		return damaged(fmt.Errorf("%s: %w", f.Name, err))
	}
	return nil
}

func (v visitor) visit(r io.Reader) error {
	m := &meter{Reader: transform.NewReader(r, unicode.BOMOverride(encoding.Nop.NewDecoder()))}
	d := xml.NewDecoder(bufio.NewReaderSize(m, 32<<10))
	d.CharsetReader = charsetReader
	open, seen := []string{"", ""}, false
	for {
		m.used = 0
		token, err := d.RawToken()
		name, parent := open[len(open)-1], open[len(open)-2]
		switch t := token.(type) {
		case xml.StartElement:
			if open, seen = append(open, t.Name.Local), true; len(open) > deepest {
				err = errors.New("tags are nested too deep")
			} else if v.start != nil {
				err = v.start(t.Name.Local, name, t.Attr)
			}
		case xml.EndElement:
			if open = open[:len(open)-1]; t.Name.Local != name {
				err = fmt.Errorf("<%s> is closed by </%s>", name, t.Name.Local)
			} else if v.end != nil {
				err = v.end(name)
			}
		case xml.CharData:
			if v.text != nil {
				err = v.text(name, parent, t)
			}
		}
		switch {
		case errors.Is(err, io.EOF) && (len(open) > 2 || !seen):
			return io.ErrUnexpectedEOF
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
}

func charsetReader(label string, r io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(label), "utf-16") {
		return r, nil // its byte-order mark has had it decoded
	}
	e, err := htmlindex.Get(label)
	if err != nil {
		return nil, err
	}
	return e.NewDecoder().Reader(r), nil
}

var escapes = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

// unescape decodes characters that are stored as _x000D_ (ECMA-376, 22.9.2.19).
func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escapes.ReplaceAllStringFunc(s, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			n, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(n))
		}
		return string(utf16.Decode(units))
	})
}
