// Package page shows a plan as HTML: one self-contained page for a phone, and the body of the mail.
// The board draws its Gantt with the same script and data.
package page

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"slices"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/summary"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// The drawing of a [Chart] in a browser.
var (
	//go:embed gantt.js
	GanttScript string
	//go:embed gantt.css
	GanttStyle string
)

var (
	//go:embed page.js
	pageScript string
	//go:embed page.css
	pageStyle string
	//go:embed page.html
	pageSource   string
	pageTemplate = template.Must(template.New("page").Parse(pageSource))
)

type pageData struct {
	Plant, Period string
	Draft         bool
	Scrap         []string
	Lists         []list
	Chart         *Chart
	Style         template.CSS
	Script        template.JS
	// Policy lets the page run its own script and load nothing.
	Policy string
}

// HTML returns the page of an issued plan. Its lists need no script: that only picks one, marks what is now and next,
// and draws the Gantt.
func HTML(p *shopfloor.Plan) ([]byte, error) { return render(p, false) }

// Draft is [HTML] for a plan that has not been issued, and says so.
func Draft(p *shopfloor.Plan) ([]byte, error) { return render(p, true) }

func render(p *shopfloor.Plan, draft bool) ([]byte, error) {
	script := GanttScript + pageScript
	digest := sha256.Sum256([]byte(script))
	until := p.HorizonEnd
	if p.End.After(p.Start) && p.End.Before(until) {
		until = p.End
	}
	var html bytes.Buffer
	err := pageTemplate.Execute(&html, pageData{
		Plant: p.Plant, Draft: draft, Period: summary.Period(p.Report), Scrap: p.ScrapLines(), Chart: NewChart(p, until),
		Lists: newLists(p, slices.Concat(p.Lists(), p.PeopleLists), p.HorizonEnd),
		Style: template.CSS(GanttStyle + pageStyle), Script: template.JS(script),
		Policy: "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'",
	})
	return html.Bytes(), err
}
