package board

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/planner"
)

func showInBrowser(t testing.TB, tab *browsertest.Tab, board *Board) {
	server, err := Listen()
	require.NoError(t, err)
	go func() { _ = server.Serve(t.Context(), board) }()
	tab.Open(server.URL)
	tab.Until("state && !state.empty")
}

// The left half is left out, since labels there are put back in view only when the scroll rests.
func TestAScrolledChartIsAsIfPaintedAfresh(t *testing.T) {
	tab := browsertest.Start(t, 1400, 600)
	showInBrowser(t, tab, planned(t, example(t, "flour-mill"), planner.Options{Method: "edd", Threads: 1}))
	share := browsertest.Eval[float64](tab, `(() => {
		const { canvas, pen, frame } = gantt;
		const pixels = () => pen.getImageData(canvas.width / 2, 0, canvas.width / 2, canvas.height).data;
		for (const [x, y] of [[130, 0], [260, 90], [410, 170], [390, 170], [390, 60], [370, 45], [500, 100]]) {
			frame.scrollTo(x, y);
			gantt.draw();
		}
		const shifted = pixels();
		gantt.layout();
		return frame.scrollLeft === 500 ? pixels().filter((value, i) => Math.abs(value - shifted[i]) > 8).length / shifted.length : 1;
	})()`)
	assert.Less(t, share, 0.001)
}
