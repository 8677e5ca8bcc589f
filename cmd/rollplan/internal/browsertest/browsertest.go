// Package browsertest drives headless Chromium for tests, with real pointer and key events.
package browsertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// patience is long enough for a busy machine. Only a failing test waits so long.
const patience = time.Minute

// Tab is a page in the browser. Any step that fails, and any exception in a script, fails the test.
type Tab struct {
	t   testing.TB
	ctx context.Context
}

// Start opens a browser with a window of so many pixels, or skips the test if none is installed.
func Start(t testing.TB, width, height int64) *Tab {
	t.Helper()
	if testing.Short() {
		t.Skip("a browser takes seconds to start")
	}
	names := []string{"chromium", "chromium-browser", "google-chrome", "chrome"}
	found := slices.IndexFunc(names, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if found < 0 {
		t.Skip("Chromium is not installed, so the board and the page are not tested in a browser")
	}
	// Chromium's sandbox does not start for root, as in most CI, and it only ever sees our own pages.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(names[found]), chromedp.NoSandbox, chromedp.StartTimeout(patience))
	ctx, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(cancel)
	return (&Tab{t, ctx}).Another(width, height)
}

// Another opens one more tab in the same browser.
func (tab *Tab) Another(width, height int64) *Tab {
	ctx, cancel := chromedp.NewContext(tab.ctx, chromedp.WithNewWindow(true), chromedp.WithListener(func(event any) {
		if thrown, ok := event.(*runtime.EventExceptionThrown); ok {
			tab.t.Errorf("a script failed: %+v %+v", thrown.ExceptionDetails, thrown.ExceptionDetails.Exception)
		}
	}))
	tab.t.Cleanup(cancel)
	require.NoError(tab.t, chromedp.Do(ctx, chromedp.EmulateViewport(width, height)))
	return &Tab{tab.t, ctx}
}

func run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	require.NoError(tab.t, err)
	return result
}

// Eval returns the value of an expression, or of the promise that it gives.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	return run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Open loads a page.
func (tab *Tab) Open(url string) { tab.t.Helper(); run(tab, chromedp.Navigate(url)) }

// NoScripts makes the tab a viewer that runs no script of a page.
func (tab *Tab) NoScripts() {
	run(tab, chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
		return err
	}))
}

// ProcessorTime is how long the page's main thread has worked, which other programs do not lengthen.
func (tab *Tab) ProcessorTime() time.Duration {
	var seconds float64
	run(tab, chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		if _, err := cdp.Call(ctx, target, performance.Enable, performance.EnableParams{}); err != nil {
			return err
		}
		result, err := cdp.Call(ctx, target, performance.GetMetrics, cdp.Empty{})
		for _, metric := range result.Metrics {
			if metric.Name == "ThreadTime" {
				seconds = metric.Value
			}
		}
		return err
	}))
	return time.Duration(seconds * float64(time.Second))
}

// Text is what an element shows.
func (tab *Tab) Text(selector string) string {
	tab.t.Helper()
	return Eval[string](tab, fmt.Sprintf("document.querySelector(%q).innerText", selector))
}

// Until waits for an expression to be true.
func (tab *Tab) Until(expression string) {
	tab.t.Helper()
	for end := time.Now().Add(patience); !Eval[bool](tab, "Boolean("+expression+")"); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			tab.t.Fatalf("never true: %s\nThe page says:\n%s", expression, tab.Text("body"))
		}
	}
}

// Shows waits for an element to show some text.
func (tab *Tab) Shows(selector, text string) {
	tab.t.Helper()
	tab.Until(fmt.Sprintf("document.querySelector(%q).innerText.includes(%q)", selector, text))
}

// Middle brings an element into view, and returns the point of the window at its middle.
func (tab *Tab) Middle(selector string) [2]float64 {
	tab.t.Helper()
	return Eval[[2]float64](tab, fmt.Sprintf(`(e => {
		e.scrollIntoView({block: "nearest"}); const r = e.getBoundingClientRect(); return [r.x + r.width / 2, r.y + r.height / 2];
	})(document.querySelector(%q))`, selector))
}

// Click presses an element.
func (tab *Tab) Click(selector string) { tab.t.Helper(); tab.ClickAt(tab.Middle(selector)) }

// ClickAt presses a point of the window.
func (tab *Tab) ClickAt(at [2]float64) { tab.t.Helper(); run(tab, chromedp.MouseClickXY(at[0], at[1])) }

// Drag takes the pointer from one point to another with its button down.
func (tab *Tab) Drag(from, to [2]float64) {
	tab.t.Helper()
	held := func(p *input.DispatchMouseEventParams) { p.Button, p.ClickCount = input.MouseButtonLeft, 1 }
	run(tab, chromedp.MouseEvent(chromedp.MousePressed, from[0], from[1], held))
	for _, way := range []float64{0.2, 0.4, 0.6, 0.8, 1} {
		run(tab, chromedp.MouseEvent(chromedp.MouseMoved, from[0]+way*(to[0]-from[0]), from[1]+way*(to[1]-from[1]), held))
	}
	run(tab, chromedp.MouseEvent(chromedp.MouseReleased, to[0], to[1], held))
}

// Touch puts a finger on the first point, takes it through the others, and lifts it. One point makes a tap.
func (tab *Tab) Touch(points ...[2]float64) {
	tab.t.Helper()
	run(tab, chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, emulation.SetTouchEmulationEnabled, emulation.SetTouchEmulationEnabledParams{Enabled: true})
		send := func(kind input.DispatchTouchEventType, fingers ...*input.TouchPoint) {
			if err == nil {
				_, err = cdp.Call(ctx, target, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, fingers...)})
			}
		}
		send("touchStart", &input.TouchPoint{X: points[0][0], Y: points[0][1]})
		for _, at := range points[1:] {
			send("touchMove", &input.TouchPoint{X: at[0], Y: at[1]})
		}
		send("touchEnd")
		return err
	}))
}

// Type presses keys, which go where the focus is.
func (tab *Tab) Type(keys string) { tab.t.Helper(); run(tab, chromedp.KeyEvent(keys)) }

// Control presses a key with Ctrl.
func (tab *Tab) Control(key string) {
	tab.t.Helper()
	run(tab, chromedp.KeyEvent(key, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
}

// Screenshot saves the window as NAME.png in the folder that ROLLPLAN_SCREENSHOTS names, if it names one.
func (tab *Tab) Screenshot(name string) {
	tab.t.Helper()
	if folder := os.Getenv("ROLLPLAN_SCREENSHOTS"); folder != "" {
		require.NoError(tab.t, os.WriteFile(filepath.Join(folder, name+".png"), run(tab, chromedp.CaptureScreenshot()), 0o644))
	}
}
