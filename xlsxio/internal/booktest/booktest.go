// Package booktest builds workbooks for tests from a few lines of text, down to the XML of a cell.
package booktest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Parts are the files of a workbook, by name.
type Parts map[string]string

var number = regexp.MustCompile(`^(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e\d+)?)(?:\{(.*)\})?$`)

// Build returns the workbook that text describes. Each line is one of:
//
//	[Name]        starts a sheet; [Name hidden] starts a hidden one
//	merge A1:B2   merges cells
//	a|b|c         is a row; with ~ in front it is hidden
//
// A cell is a number if it looks like one, with any format in braces: 0.25{hh:mm}. Text may start
// with an apostrophe, and has \n for a line break. A cell in angle brackets is the rest of its XML.
func Build(text string) Parts {
	parts := Parts{}
	var tabs, links strings.Builder
	formats := []string{"General"}
	for i, sheet := range strings.Split("\n"+text, "\n[")[1:] {
		name, body, _ := strings.Cut(sheet, "]")
		name, hidden := strings.CutSuffix(name, " hidden")
		state := "visible"
		if hidden {
			state = "hidden"
		}
		fmt.Fprintf(&tabs, `<sheet name="%s" sheetId="%d" state="%s" r:id="s%[2]d"/>`, html.EscapeString(name), i+1, state)
		fmt.Fprintf(&links, `<Relationship Id="s%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, relations)
		parts[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = worksheet(strings.Split(body, "\n")[1:], &formats)
	}
	parts["_rels/.rels"] = `<Relationships><Relationship Id="w" Type="` + relations + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`
	parts["xl/workbook.xml"] = `<workbook xmlns:r="` + relations + `"><workbookPr/><sheets>` + tabs.String() + `</sheets></workbook>`
	parts["xl/_rels/workbook.xml.rels"] = `<Relationships>` + links.String() + `<Relationship Id="f" Type="` + relations + `/styles" Target="/xl/styles.xml"/>` +
		`<Relationship Id="t" Type="` + relations + `/sharedStrings" Target="sharedStrings.xml"/></Relationships>`
	parts["xl/styles.xml"] = styles(formats)
	return parts
}

const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

func worksheet(lines []string, formats *[]string) string {
	var rows, merges strings.Builder
	for n, line := range lines {
		if ref, ok := strings.CutPrefix(line, "merge "); ok {
			fmt.Fprintf(&merges, `<mergeCell ref="%s"/>`, ref)
			continue
		}
		line, hidden := strings.CutPrefix(line, "~")
		fmt.Fprintf(&rows, `<row r="%d" hidden="%t">`, n+1, hidden)
		for text := range strings.SplitSeq(line, "|") {
			rows.WriteString(cell(text, formats))
		}
		rows.WriteString(`</row>`)
	}
	return `<worksheet><sheetData>` + rows.String() + `</sheetData><mergeCells>` + merges.String() + `</mergeCells></worksheet>`
}

func cell(text string, formats *[]string) string {
	m := number.FindStringSubmatch(text)
	switch {
	case strings.HasPrefix(text, "<"):
		return "<c " + text[1:] + "</c>"
	case m == nil:
		text = strings.ReplaceAll(strings.TrimPrefix(text, "'"), `\n`, "\n")
		return `<c t="inlineStr"><is><t>` + html.EscapeString(text) + `</t></is></c>`
	case m[2] == "":
		return `<c><v>` + m[1] + `</v></c>`
	}
	*formats = append(*formats, m[2])
	return fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, len(*formats)-1, m[1])
}

// styles gives each format a style. The format "struck" is a font that is struck through.
func styles(formats []string) string {
	var codes, styles strings.Builder
	for i, code := range formats {
		font := 0
		if code == "struck" {
			code, font = "General", 1
		}
		fmt.Fprintf(&codes, `<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, html.EscapeString(code))
		fmt.Fprintf(&styles, `<xf numFmtId="%d" fontId="%d"/>`, 164+i, font)
	}
	return `<styleSheet><numFmts>` + codes.String() + `</numFmts><fonts><font/><font><strike/></font></fonts><cellXfs>` + styles.String() + `</cellXfs></styleSheet>`
}

// Zip returns the workbook as a file.
func (p Parts) Zip() []byte {
	var file bytes.Buffer
	z := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		// Writes to memory do not fail.
		w, _ := z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		_, _ = w.Write([]byte(p[name]))
	}
	_ = z.Close()
	return file.Bytes()
}
