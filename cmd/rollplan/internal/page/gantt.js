"use strict";
/* exported Gantt, HEAD, ROW, byId, clockText, minuteAt, wallAt */

/**
 * The types mirror chart.go. Times are minutes from Plan start.
 * @typedef {[number, number]} Span
 * @typedef {{kind: string, begin: number, start: number, end: number, leaves: number, pauses?: Span[], label: string,
 *   detail?: string, facts?: string[], colour?: string, late?: boolean, status?: string, orders?: string[],
 *   tasks?: string[], levels?: Span[]}} Bar
 * @typedef {{group: string, name: string, machine: boolean, closed: Span[], bars: Bar[]}} Row
 * @typedef {{clock: {at: number, wall: number}[], instant?: number, frozen: number, end: number, shrunk: Span[], rows: Row[]}} Chart
 * @typedef {{text: string, x: number, y: number, room: number, colour: string, alpha: number, phrase: boolean}} Lettering
 * @typedef {{x: number, y: number, width: number, height: number}} Area
 * @typedef {{row: number, minute: number, bar?: Bar}} Place
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${id}.`);
  return element;
}

/** Returns the plant's wall clock as a UTC date. @param {Chart} chart @param {number} minute */
function wallAt(chart, minute) {
  const reading = chart.clock.filter((r) => r.at <= minute).pop() ?? chart.clock[0];
  return new Date((reading.wall + minute - reading.at) * 60000);
}

/** Words a minute as "Mon 4 Jan 06:00". @param {Chart} chart @param {number} minute */
function clockText(chart, minute) {
  const [weekday, day, month, , time] = wallAt(chart, minute).toUTCString().split(" ");
  return `${weekday.slice(0, 3)} ${Number(day)} ${month} ${time.slice(0, 5)}`;
}

/** A plant with no time zone goes by this device's wall clock. @param {Chart} chart @param {Date} date */
function minuteAt(chart, date) {
  const unix = date.getTime() / 60000;
  return chart.instant ? unix - chart.instant : unix - date.getTimezoneOffset() - chart.clock[0].wall;
}

/**
 * Counts the leading items that pass a test.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} passes
 */
function countLeading(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

const HEAD = 40;
const ROW = 38;
const SHRUNK = 14;
/** A bar of fewer pixels has no outline. */
const NARROW = 10;
const ELLIPSIS = 11;
/** A scroll is over after this many milliseconds without a move. */
const REST = 150;
const INK = { text: "#1a1a1a", navy: "#1f3a5f", blue: "#2f6db5", slate: "#55606e", rule: "#d9dde2", pale: "#f3f5f7", red: "#b3141c", pin: "#7a1fa2" };
/** @type {Record<string, string>} */
const FILL = { cleaning: "#0b7a85", down: "#a9b0b9", blocked: "#e89b1c", closed: "#e4e7eb" };

/** Gantt paints only what is in view, on a canvas that stays put while its frame scrolls. */
class Gantt {
  /** @param {HTMLElement} frame @param {Chart} chart */
  constructor(frame, chart) {
    this.frame = frame;
    this.chart = chart;
    this.canvas = document.createElement("canvas");
    this.sheet = document.createElement("div");
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.sheet.append(this.canvas);
    frame.classList.add("gantt");
    frame.append(this.sheet);
    /** Pixels a minute. */
    this.scale = 1;
    /** The width of the names. */
    this.left = 0;
    /** The minutes that are shrunk before each closed time, and in all. */
    this.skipped = [0];
    /** @type {Bar | undefined} */
    this.selected = undefined;
    /** @type {((bar: Bar) => boolean) | undefined} If set, the bars that fail it fade, except during a move. */
    this.lit = undefined;
    /** @type {(bar: Bar) => boolean} */
    this.locked = () => false;
    /** @type {(bar: Bar) => boolean} */
    this.pinned = () => false;
    /** @type {Place | undefined} Where a bar is being moved to. */
    this.ghost = undefined;
    /** @type {number | undefined} */
    this.now = undefined;
    this.waiting = false;
    /** @type {{x: number, y: number} | undefined} The scroll, in device pixels, of a picture that still holds. */
    this.painted = undefined;
    this.resting = 0;
    /** The label of a bar that begins before this x is moved up to it. */
    this.labelsFrom = 0;
    /** @type {number | undefined} The frame's scrollLeft during a draw: asking the frame for each bar is slow. */
    this.scrolled = undefined;
    /** @type {Map<string, Lettering[]>} Text waits here by font, since changing the font is slow too. */
    this.lettering = new Map();
    /** @type {Map<string, number>} */
    this.widths = new Map();
    frame.addEventListener("scroll", () => this.scroll());
    new ResizeObserver(() => this.layout()).observe(frame);
    this.show(chart);
  }

  /** @param {Chart} chart */
  show(chart) {
    this.chart = chart;
    this.skipped = [0];
    chart.shrunk.forEach(([from, to], i) => this.skipped.push(this.skipped[i] + to - from));
    this.layout();
  }

  layout() {
    const { frame, canvas, pen, chart } = this;
    pen.font = "bold 12px Arial";
    const widest = chart.rows.reduce((most, row) => Math.max(most, pen.measureText(row.name).width, pen.measureText(row.group).width * 0.8), 60);
    this.left = Math.min(widest + 14, frame.clientWidth * 0.3);
    this.sheet.style.width = `${Math.max(frame.clientWidth, this.left + this.along(chart.end) + 20)}px`;
    this.sheet.style.height = `${HEAD + chart.rows.length * ROW}px`;
    const [width, height] = [frame.clientWidth, Math.min(frame.clientHeight, HEAD + chart.rows.length * ROW)];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    [canvas.style.width, canvas.style.height] = [`${width}px`, `${height}px`];
    this.painted = undefined;
    this.draw();
  }

  /** Pixels from Plan start. @param {number} minute */
  along(minute) {
    const { shrunk } = this.chart;
    const passed = countLeading(shrunk, (span) => span[1] <= minute);
    const [from, to] = shrunk[passed] ?? [Infinity, Infinity];
    const inside = minute > from ? (minute - from) / (to - from) : 0;
    return (Math.min(minute, from) - this.skipped[passed]) * this.scale + (passed + inside) * SHRUNK;
  }

  /** @param {number} minute */
  x(minute) {
    return this.left + this.along(minute) - (this.scrolled ?? this.frame.scrollLeft);
  }

  /** @param {number} row */
  y(row) {
    return HEAD + row * ROW - this.frame.scrollTop;
  }

  /** @param {number} x */
  minute(x) {
    const { shrunk } = this.chart;
    const along = x - this.left + this.frame.scrollLeft;
    const begun = countLeading(shrunk, (span) => this.along(span[0]) <= along);
    if (begun === 0) return along / this.scale;
    const [from, to] = shrunk[begun - 1];
    const beyond = along - this.along(to);
    return to + (beyond < 0 ? (beyond / SHRUNK) * (to - from) : beyond / this.scale);
  }

  /** Returns what lies under the pointer. @param {MouseEvent} event @returns {Place | undefined} */
  placeOf(event) {
    const box = this.canvas.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    const row = Math.floor((y - this.y(0)) / ROW);
    if (x < this.left || y < HEAD || row >= this.chart.rows.length) return undefined;
    const near = this.chart.rows[row].bars.filter((bar) => this.x(bar.begin) - 2 <= x && x <= this.x(bar.leaves) + 2);
    const minute = this.minute(x);
    return { row, minute, bar: near.filter((bar) => bar.begin <= minute).pop() ?? near[0] };
  }

  /** Zooms about a point of the frame. @param {number} factor */
  zoom(factor, x = (this.left + this.frame.clientWidth) / 2) {
    const minute = this.minute(x);
    this.scale = Math.max(this.scaleFor(this.chart.end), Math.min(20, this.scale * factor));
    this.layout();
    this.frame.scrollLeft += this.x(minute) - x;
  }

  /** The scale at which the frame shows the plan until a minute. @param {number} end */
  scaleFor(end) {
    const passed = countLeading(this.chart.shrunk, (span) => span[0] < end);
    const open = Math.max(end, this.chart.shrunk[passed - 1]?.[1] ?? 0) - this.skipped[passed];
    return Math.max(100, this.frame.clientWidth - this.left - 20 - passed * SHRUNK) / Math.max(30, open);
  }

  /** @param {number} end */
  fit(end) {
    this.scale = this.scaleFor(Math.min(end, this.chart.end));
    this.layout();
  }

  /** Scrolls a place into view. @param {number} row @param {number} minute */
  reveal(row, minute) {
    const { frame } = this;
    const [x, y] = [this.x(minute), this.y(row)];
    if (x < this.left || x > frame.clientWidth - 60) frame.scrollLeft += x - this.left - 40;
    if (y < HEAD) frame.scrollTop += y - HEAD;
    else if (y + ROW > frame.clientHeight) frame.scrollTop += y + ROW - frame.clientHeight;
    this.redraw();
  }

  redraw() {
    this.painted = undefined;
    this.drawSoon();
  }

  /** While the frame scrolls, the picture is shifted. Once it rests, labels are put back in view. */
  scroll() {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.redraw(), REST);
    this.drawSoon();
  }

  drawSoon() {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw();
    });
  }

  draw() {
    const { pen, frame } = this;
    const [width, height] = [frame.clientWidth, frame.clientHeight];
    this.scrolled = frame.scrollLeft;
    const areas = this.shift(width, height);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const ticks = this.ticks(this.minute(this.left), this.minute(width));
    for (const area of areas) this.drawArea(area, ticks);
    this.drawGhost();
    this.letter();
    const [first, rows] = this.rowsBetween(HEAD, height);
    rows.forEach((row, i) => this.drawName(row, this.y(first + i), i === 0 || row.group !== rows[i - 1].group));
    this.letter();
    this.drawHead(ticks, width);
    this.letter();
    this.scrolled = undefined;
  }

  /** Moves what is painted along with a scroll, and returns what is left to paint. @param {number} width @param {number} height @returns {Area[]} */
  shift(width, height) {
    const { pen, frame, painted, left } = this;
    const now = { x: Math.round(frame.scrollLeft * devicePixelRatio), y: Math.round(frame.scrollTop * devicePixelRatio) };
    this.painted = now;
    if (!painted || this.ghost || this.canvas.width * this.canvas.height === 0) return [{ x: 0, y: 0, width, height }];
    pen.resetTransform();
    pen.globalCompositeOperation = "copy";
    pen.drawImage(this.canvas, painted.x - now.x, painted.y - now.y);
    pen.globalCompositeOperation = "source-over";
    // A little more than is new is painted, since the edges of the old picture may be blurred.
    const [across, down] = [now.x - painted.x, now.y - painted.y].map((pixels) => Math.ceil(Math.abs(pixels) / devicePixelRatio) + 2);
    const areas = [];
    if (now.x > painted.x) areas.push({ x: width - across, y: 0, width: across, height });
    if (now.x < painted.x) areas.push({ x: Math.floor(left), y: 0, width: across, height });
    if (now.y > painted.y) areas.push({ x: 0, y: height - down, width, height: down });
    if (now.y < painted.y) areas.push({ x: 0, y: HEAD, width, height: down });
    return areas;
  }

  /** Returns the rows between two heights, with the number of the first. @param {number} top @param {number} bottom @returns {[number, Row[]]} */
  rowsBetween(top, bottom) {
    const first = Math.max(0, Math.floor((top - this.y(0)) / ROW));
    return [first, this.chart.rows.slice(first, Math.ceil((bottom - this.y(0)) / ROW))];
  }

  /** @param {Area} area @param {number[]} ticks */
  drawArea({ x, y, width, height }, ticks) {
    const { pen, chart } = this;
    pen.save();
    pen.beginPath();
    pen.rect(x, y, width, height);
    pen.clip();
    this.box(x, y, width, height, "#fff");
    for (const minute of ticks) this.box(this.x(minute), y, 1, height, INK.rule);
    const [first, rows] = this.rowsBetween(y, y + height);
    const [from, to] = [this.minute(Math.max(x, this.left) - NARROW), this.minute(x + width + NARROW)];
    // A strip at the left edge gets no labels of its own: each strip would repeat them.
    this.labelsFrom = x > 0 ? -Infinity : this.left;
    rows.forEach((row, i) => this.drawRow(row, this.y(first + i), from, to));
    if (chart.frozen > 0) this.box(this.x(chart.frozen) - 1, y, 3, height, INK.blue);
    if (this.now !== undefined) this.box(this.x(this.now) - 1, y, 2, height, "#1e6b3a");
    this.letter();
    pen.restore();
  }

  /** Returns the round times in view that have room for a label. @param {number} from @param {number} to */
  ticks(from, to) {
    const step = [5, 15, 30, 60, 120, 180, 360, 720, 1440].find((s) => s * this.scale >= 48) ?? 1440;
    const grain = Math.min(step, 60);
    const ticks = [];
    let lastX = -Infinity;
    for (let m = Math.floor(from / grain) * grain - (this.chart.clock[0].wall % grain); m < to; m += grain) {
      const { shrunk } = this.chart;
      const passed = countLeading(shrunk, (span) => span[1] <= m);
      const closed = shrunk[passed]?.[0] <= m;
      const round = (wallAt(this.chart, m).getTime() / 60000) % step === 0 || shrunk[passed - 1]?.[1] === m;
      if (round && !closed && m >= from && this.x(m) - lastX >= 44) {
        ticks.push(m);
        lastX = this.x(m);
      }
    }
    return ticks;
  }

  /** @param {number[]} ticks @param {number} width */
  drawHead(ticks, width) {
    this.box(0, 0, width, HEAD / 2, INK.navy);
    this.box(0, HEAD / 2, width, HEAD / 2, "#dfeaf6");
    const frozen = this.x(this.chart.frozen);
    if (frozen > this.left) this.box(this.left, HEAD - 4, frozen - this.left, 4, INK.blue);
    this.text(frozen > this.left ? "Frozen" : "", 6, 34, this.left - 8, "bold 11px Arial", INK.blue);
    let [day, dayX] = ["", -Infinity];
    for (const minute of ticks) {
      const [x, text] = [this.x(minute), clockText(this.chart, minute)];
      this.text(text.slice(-5), x + 2, 33, 60, "11px Arial", INK.text);
      if (text.slice(0, -6) !== day && x - dayX > 80) {
        [day, dayX] = [text.slice(0, -6), x];
        this.text(day, x + 2, 14, 80, "bold 12px Arial", "#fff");
      }
    }
  }

  /** @param {Row} row @param {number} y @param {boolean} opensGroup */
  drawName(row, y, opensGroup) {
    const titled = opensGroup && row.group !== "" && row.group !== row.name;
    this.box(0, y, this.left, ROW, INK.pale);
    this.box(0, y, opensGroup ? this.frame.clientWidth : this.left, 1, opensGroup ? INK.navy : INK.rule);
    if (titled) this.text(row.group, 6, y + 13, this.left - 8, "10px Arial", INK.slate);
    this.text(row.name, 6, y + (titled ? 29 : 24), this.left - 8, "bold 12px Arial", INK.text);
  }

  /** @param {Row} row @param {number} y @param {number} from @param {number} to */
  drawRow(row, y, from, to) {
    for (const span of row.closed) {
      if (span[1] > from && span[0] < to) this.stretch(span[0], span[1], y, ROW, FILL.closed);
    }
    this.box(0, y, this.frame.clientWidth, 1, INK.rule);
    for (const bar of row.bars) {
      if (bar.begin > to) break;
      if (bar.leaves >= from) this.drawBar(bar, y + 4, ROW - 7);
    }
  }

  /** @param {Bar} bar @param {number} y @param {number} height */
  drawBar(bar, y, height) {
    const { pen } = this;
    const x = this.x(bar.start);
    const width = Math.max(2, this.x(bar.end) - x);
    pen.globalAlpha = this.lit && !this.ghost && !this.lit(bar) ? 0.22 : 1;
    if (bar.begin < bar.start) this.stretch(bar.begin, bar.start, y + 5, height - 10, INK.slate);
    if (bar.leaves > bar.end) this.stretch(bar.end, bar.leaves, y + 5, height - 10, FILL.blocked);
    this.box(x, y, width, height, bar.levels ? INK.pale : (bar.colour ?? FILL[bar.kind]));
    if (bar.levels) this.drawLevels(bar.levels, y, height, bar.colour ?? INK.slate);
    for (const [from, to] of bar.pauses ?? []) this.stretch(from, to, y, height, "#ffffffb0");
    if (width > NARROW || bar.late) this.outline(x, y, width, height, bar.late ? INK.red : INK.slate, bar.late ? 2 : 1);
    if (bar === this.selected) this.outline(x - 1, y - 2, width + 2, height + 4, "#000", 3);
    if (this.locked(bar)) this.box(x, y + height - 4, width, 4, INK.navy);
    if (this.pinned(bar)) this.drawPin(x, y, width, height);
    const textX = Math.max(x, this.labelsFrom) + 3;
    const room = x + width - textX - 1;
    if (room > 16) {
      const ink = bar.kind === "cleaning" ? "#fff" : INK.text;
      this.text((bar.late ? "! " : "") + bar.label, textX, y + 13, room, "bold 11px Arial", bar.late ? INK.red : ink);
      if (room > 36) this.text(bar.detail ?? "", textX, y + 26, room, "11px Arial", ink, true);
    }
    pen.globalAlpha = 1;
  }

  /** A pin has a lock's underline in its own colour, and a head. @param {number} x @param {number} y @param {number} width @param {number} height */
  drawPin(x, y, width, height) {
    const { pen } = this;
    this.box(x, y + height - 4, width, 4, INK.pin);
    pen.beginPath();
    pen.arc(x + 1, y + height - 2, 5, 0, 2 * Math.PI);
    pen.fill();
  }

  /** @param {Span[]} levels @param {number} y @param {number} height @param {string} colour */
  drawLevels(levels, y, height, colour) {
    const { pen } = this;
    pen.beginPath();
    pen.moveTo(this.x(levels[0][0]), y + height);
    for (const [minute, fill] of levels) pen.lineTo(this.x(minute), y + height * (1 - fill));
    pen.lineTo(this.x(levels[levels.length - 1][0]), y + height);
    pen.fillStyle = colour;
    pen.fill();
  }

  drawGhost() {
    if (!this.ghost?.bar) return;
    const { row, minute, bar } = this.ghost;
    const [x, y, width] = [this.x(minute), this.y(row), Math.max(6, this.x(bar.end) - this.x(bar.start))];
    this.box(x, y + 4, width, ROW - 7, `${bar.colour}cc`);
    this.outline(x, y + 4, width, ROW - 7, "#000", 2);
    this.box(x - 1, y - 3, 2, ROW + 6, "#000");
    this.text(bar.label, x + 3, y + 17, width, "bold 11px Arial", INK.text);
  }

  /** @param {number} from @param {number} to @param {number} y @param {number} height @param {string} colour */
  stretch(from, to, y, height, colour) {
    const x = this.x(from);
    this.box(x, y, this.x(to) - x, height, colour);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {string} colour */
  box(x, y, width, height, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(Math.round(x), y, Math.max(1, Math.round(x + width) - Math.round(x)), height);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {string} colour @param {number} weight */
  outline(x, y, width, height, colour, weight) {
    // Four thin boxes paint several times faster than one stroke.
    this.box(x, y, width, weight, colour);
    this.box(x, y + height - weight, width, weight, colour);
    this.box(x, y, weight, height, colour);
    this.box(x + width - weight, y, weight, height, colour);
  }

  /**
   * Notes text for letter() to paint.
   * @param {string} text @param {number} x @param {number} y @param {number} room @param {string} font @param {string} colour
   */
  text(text, x, y, room, font, colour, phrase = false) {
    const waiting = this.lettering.get(font) ?? [];
    waiting.push({ text, x: Math.round(x), y, room, colour, phrase, alpha: this.pen.globalAlpha });
    this.lettering.set(font, waiting);
  }

  letter() {
    const { pen } = this;
    for (const [font, waiting] of this.lettering) {
      pen.font = font;
      for (const { text, x, y, room, colour, alpha, phrase } of waiting) {
        const width = this.widths.get(font + text) ?? pen.measureText(text).width;
        this.widths.set(font + text, width);
        pen.fillStyle = colour;
        pen.globalAlpha = alpha;
        pen.fillText(width <= room ? text : shorten(text, (room - ELLIPSIS) / width, phrase), x, y);
      }
    }
    pen.globalAlpha = 1;
    this.lettering.clear();
  }
}

/**
 * Cuts text to a share of its length. A name that ends in a number keeps that, since it tells the name from others.
 * A phrase loses whole words, since part of a number would mislead.
 * @param {string} text @param {number} share @param {boolean} phrase
 */
function shorten(text, share, phrase) {
  const keep = Math.floor(text.length * share);
  if (phrase) {
    const words = text.slice(0, Math.max(0, text.lastIndexOf(" ", keep)));
    return words && `${words.replace(/,$/, "")}…`;
  }
  const tail = /\d$/.test(text) ? Math.min(keep, 4) : 0;
  return keep > 2 ? `${text.slice(0, keep - tail)}…${text.slice(text.length - tail)}` : "";
}
