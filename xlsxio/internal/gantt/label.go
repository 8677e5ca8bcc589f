package gantt

import (
	"fmt"
	"strings"

	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// label is the most that can be said of a bar in a box of so many pixels, and the look to say it in.
// Text is never left for the cell to clip, which would turn J1037 into J10.
func (b *Bar) label(width, height float64) (string, style.Look) {
	look := b.look()
	if b.Kind != Work {
		return b.word(look, width), look
	}
	room := width - style.Padding
	if name, whole := b.name(look, room); whole {
		if detail := b.detail(look, room); detail != "" {
			name += "\n" + detail
		}
		return name, look
	}
	small := look
	small.Size, small.Wrap, small.Align = 8, false, style.Centre
	if width < height {
		small.Upright = true
		room, width = height-style.Padding/2, width-style.Padding/2
	}
	name, _ := b.name(small, room)
	const twoLines = 26
	if detail := b.detail(small, room); detail != "" && width >= twoLines {
		name, small.Wrap = name+"\n"+detail, true
	}
	return name, small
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
func (b *Bar) name(look style.Look, room float64) (name string, whole bool) {
	if len(b.Names) == 0 {
		return "", true
	}
	mark, rest := "", ""
	if b.Late {
		mark = "! "
	}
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

// detail is the first of the bar's details that fits, or the last one shortened if that says enough.
func (b *Bar) detail(look style.Look, room float64) string {
	detail := ""
	for _, detail = range b.Details {
		if detail = oneLine(detail); look.Width(detail) <= room {
			return detail
		}
	}
	const leastRoom = 60
	if room < leastRoom {
		return ""
	}
	return look.Shorten(detail, room)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
