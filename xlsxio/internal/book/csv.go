package book

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rollplan/rollplan/xlsxio/internal/cell"
)

// Separators are the characters that may part the fields of a CSV file.
const Separators = ",;\t|"

// Decoding is a file's text in one encoding.
type Decoding struct {
	// Guess names the code page, if the file does not show what its encoding is.
	Guess string
	Text  string
}

// codePages are the encodings that a file cannot show, the most usual first.
var codePages = []encoding.Encoding{
	charmap.Windows1252, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254,
	charmap.Windows1257, charmap.Windows1255, charmap.Windows1256, charmap.Windows874, charmap.ISO8859_2,
	charmap.CodePage850, charmap.CodePage866, charmap.Macintosh,
	japanese.ShiftJIS, simplifiedchinese.GBK, traditionalchinese.Big5, korean.EUCKR,
}

// IsWorkbook reports data that is a spreadsheet program's own file and not text.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, zipFile) || bytes.HasPrefix(data, compoundFile)
}

// Decode returns the text of a file. If it is in some code page, that is the one in which fit
// finds the most that it knows.
func Decode(data []byte, fit func(text string) int) Decoding {
	if e := wideEncoding(data); e != nil {
		text, _ := e.NewDecoder().Bytes(data) // bad bytes become U+FFFD, not errors
		return Decoding{Text: strings.TrimPrefix(string(text), "\ufeff")}
	}
	if data = bytes.TrimPrefix(data, []byte("\ufeff")); utf8.Valid(data) {
		return Decoding{Text: string(data)}
	}
	if mostlyUTF8(data) {
		return Decoding{Guess: "UTF-8 with some damaged letters", Text: strings.ToValidUTF8(string(data), "\ufffd")}
	}
	best, most := codePages[0], 0
	for _, e := range codePages {
		head, _ := e.NewDecoder().String(string(data[:min(len(data), 1<<20)]))
		if n := fit(head); n > most {
			best, most = e, n
		}
	}
	text, _ := best.NewDecoder().Bytes(data)
	return Decoding{Guess: fmt.Sprint(best), Text: string(text)}
}

// mostlyUTF8 reports stray bytes in UTF-8, as where an export cuts a text in the middle of a letter.
// In a code page, few bytes happen to form a valid sequence.
func mostlyUTF8(data []byte) bool {
	valid, stray := 0, 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf {
			valid++
		}
	}
	return valid > 3*stray
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, or by where the zeros are.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 200)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch s := string(head); {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\xff\xfe"), zeros[1] > len(head)/4 && zeros[0] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(s, "\xfe\xff"), zeros[0] > len(head)/4 && zeros[1] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

var (
	lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	// keptAsText is how exports protect leading zeros: ="007".
	keptAsText = regexp.MustCompile(`^="(.*)"$`)
)

// CSV reads text as a sheet of text cells, and returns the number of fields in each of its rows.
// A row's number is that of its first line. More filled rows than the limit are an error; the
// rows before an error come with it.
func CSV(name, text string, separator rune, limit int) (*Sheet, []int, error) {
	s, budget, text := &Sheet{Name: name}, new(Book), lineEnds.Replace(text)
	for line := range strings.Lines(text) {
		if len(line) > longestToken {
			return s, nil, tooLarge("1 MB for one line")
		}
	}
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = separator, -1, true, true
	r.TrimLeadingSpace = separator != '\t'
	var widths []int
	for len(s.Rows) <= limit {
		fields, err := r.Read()
		if errors.Is(err, io.EOF) {
			return s, widths, nil
		} else if err != nil {
			return s, widths, err
		}
		line, _ := r.FieldPos(0)
		row, err := csvRow(line, fields, separator)
		if err = cmp.Or(err, budget.spend(len(row.Cells), 0)); err != nil {
			return s, widths, err
		}
		if len(row.Cells) > 0 {
			s.Rows, widths = append(s.Rows, row), append(widths, len(fields))
		}
	}
	return s, widths, tooManyRows(name, limit)
}

func csvRow(line int, fields []string, separator rune) (Row, error) {
	row := Row{Number: line}
	for i, field := range fields {
		// A quote that is never closed swallows the rows after it.
		for _, swallowed := range strings.Split(field, "\n")[1:] {
			if strings.Count(swallowed, string(separator)) >= max(2, len(fields)-1) {
				return row, fmt.Errorf(`line %d opens a quote (") that runs on over other rows. Close it or remove it`, line)
			}
		}
		if c := cell.OfText(unprotect(field)); c.Kind != cell.Blank {
			c.Column = int32(i + 1)
			row.Cells = append(row.Cells, c)
		}
	}
	return row, nil
}

func unprotect(field string) string {
	if strings.HasPrefix(field, "=") {
		return keptAsText.ReplaceAllString(field, "$1")
	}
	return field
}
