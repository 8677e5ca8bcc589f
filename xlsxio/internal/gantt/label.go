package gantt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// The sizes of labels, in points.
const hugeText, largeText, smallText = 13, 10, 8

// tallBar is the height, in pixels, from which a bar may have huge text.
const tallBar = 80

// box is a way to set a label: its look, and the pixels that it has along and across the text.
type box struct {
	look          style.Look
	along, across float64
}

// label is the most that can be said of a bar of so many pixels, and the look to say it in.
// Text is never left for the cell to clip, which would turn J1037 into J10.
func (b *Bar) label(width, height float64) (string, style.Look) {
	if b.Kind != Work {
		return b.shortLabel(width, height)
	}
	large, small := box{b.look(), width, height}, box{b.look(), width, height}
	large.look.Size, small.look.Size = largeText, smallText
	huge := large
	huge.look.Size = hugeText
	boxes := []box{large, small}
	if height >= tallBar {
		boxes = []box{huge, large, small}
	}
	if width < height {
		boxes = append(boxes, small.upright())
	}
	if width < height && height >= tallBar {
		boxes = slices.Insert(boxes, 2, large.upright())
	}
	for _, x := range boxes {
		if name, whole := b.name(x); whole {
			if detail := b.detail(x); detail != "" {
				return name + "\n" + detail, x.look
			}
		}
	}
	x := boxes[len(boxes)-1]
	if i := slices.IndexFunc(boxes, func(x box) bool { _, whole := b.name(x); return whole }); i >= 0 {
		x = boxes[i]
	}
	name, _ := b.name(x)
	if detail := cmp.Or(b.detail(x), b.shortDetail(x)); detail != "" {
		return name + "\n" + detail, x.look
	}
	x.look.Wrap = false
	return name, x.look
}

// upright turns a box to read from bottom to top.
func (x box) upright() box {
	x.look.Upright, x.look.Align = true, style.Centre
	return box{x.look, x.across + style.Padding/2, x.along}
}

// shortLabel is for a bar that is not work. In a tall row its first name stands upright if need be.
func (b *Bar) shortLabel(width, height float64) (string, style.Look) {
	look := b.look()
	text, upright := b.word(look, width), b.word(look, height)
	if height < tallBar || len(upright) <= len(text) {
		return text, look
	}
	look.Upright = true
	return upright, look
}

// spareLines counts the lines that the box has under the name.
func (x box) spareLines() int { return int(x.across*pointsPerPixel/x.look.LineHeight()) - 1 }

func (b *Bar) mark() string {
	if b.Late {
		return "! "
	}
	return ""
}

// word labels a bar that is not work with the first of its names that fits.
func (b *Bar) word(look style.Look, width float64) string {
	for _, name := range b.Names {
		if name = oneLine(name); look.Width(name) <= width-style.Padding/2 {
			return name
		}
	}
	return ""
}

// name lists as many of the bar's names as fit and counts the rest. It reports false if even the
// first had to be shortened.
func (b *Bar) name(x box) (name string, whole bool) {
	if len(b.Names) == 0 {
		return "", true
	}
	look, room, mark, rest := x.look, x.along-style.Padding, b.mark(), ""
	const mostNames = 12
	for n := min(len(b.Names), mostNames); n > 0; n-- {
		if n < len(b.Names) {
			rest = fmt.Sprint(" +", len(b.Names)-n)
		}
		if name = mark + oneLine(strings.Join(b.Names[:n], ", ")) + rest; look.Width(name) <= room {
			return name, true
		}
	}
	mark, rest = strings.TrimSpace(mark), strings.TrimSpace(rest)
	return mark + look.Shorten(oneLine(b.Names[0]), room-look.Width(mark+rest)) + rest, false
}

// detail is the first of the bar's details that fits under its name with no word broken.
func (b *Bar) detail(x box) string {
	tooWide := func(word string) bool { return x.look.Width(word) > x.along-style.Padding }
	for i, detail := range b.Details {
		lines := min(1, x.spareLines())
		if i == len(b.Details)-1 || x.across >= tallBar {
			lines = x.spareLines()
		}
		if detail = oneLine(detail); x.look.Lines(detail, x.along) <= lines && !slices.ContainsFunc(strings.Fields(detail), tooWide) {
			return detail
		}
	}
	return ""
}

// shortDetail is the last of the bar's details, shortened, if enough of it is left to be of use.
func (b *Bar) shortDetail(x box) string {
	const leastRoom = 75
	if len(b.Details) == 0 || x.spareLines() < 1 || x.along < leastRoom {
		return ""
	}
	return x.look.Shorten(oneLine(b.Details[len(b.Details)-1]), x.along-style.Padding)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
