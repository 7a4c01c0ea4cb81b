// Error against time for each contest, on log axes, as one SVG for the docs.
const PANEL = { width: 310, height: 240, left: 52, right: 18, top: 30, bottom: 42 };
const COLUMNS = 3;
const SIDES = { ours: { name: 'smilebench', colour: '#cf4a0c' }, theirs: { name: 'QuantLib 1.29', colour: '#1667c7' } };

const text = (x, y, words, more = '') => `<text x="${x}" y="${y}" ${more}>${words}</text>`;
const dot = (x, y, colour, kind) =>
  `<circle cx="${x}" cy="${y}" r="3" stroke="${colour}" fill="${kind === 'warm' ? colour : 'white'}"/>`;
const timeLabel = (milliseconds) => (milliseconds < 1000 ? `${milliseconds} ms` : `${milliseconds / 1000} s`);

/** Whole decades around the values, laid between two pixels. */
function logAxis(values, from, to) {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.ceil(Math.log10(Math.max(...values)));
  return {
    ticks: Array.from({ length: high - low + 1 }, (_, k) => Number(`1e${low + k}`)),
    place: (value) => Number((from + ((to - from) * (Math.log10(value) - low)) / (high - low)).toFixed(1)),
  };
}

/** The runs that no other beats in both time and error. */
const frontOf = (runs, kind) =>
  runs
    .filter((run) => !runs.some((other) => other[kind] < run[kind] && other.error < run.error))
    .sort((a, b) => a[kind] - b[kind]);

function panel(sweep) {
  const { width, height, left, right, top, bottom } = PANEL;
  const all = [...sweep.ours, ...sweep.theirs];
  const across = logAxis(
    all.flatMap(({ cold, warm }) => [cold, warm]),
    left,
    width - right,
  );
  const up = logAxis(
    all.map(({ error }) => error),
    height - bottom,
    top,
  );
  const parts = [
    text(left - 40, 16, sweep.title, 'font-weight="600" font-size="12" fill="#1c2430"'),
    text((left + width - right) / 2, height - 10, 'Time', 'text-anchor="middle"'),
    text(
      -(top + height - bottom) / 2,
      14,
      `Error (${sweep.unit}, rms)`,
      'text-anchor="middle" transform="rotate(-90)"',
    ),
  ];
  for (const tick of across.ticks) {
    parts.push(`<path d="M${across.place(tick)} ${top}V${height - bottom}" stroke="#e6e9ee"/>`);
    parts.push(text(across.place(tick), height - bottom + 14, timeLabel(tick), 'text-anchor="middle"'));
  }
  for (const tick of up.ticks) {
    parts.push(`<path d="M${left} ${up.place(tick)}H${width - right}" stroke="#e6e9ee"/>`);
    parts.push(text(left - 4, up.place(tick) + 3, tick, 'text-anchor="end"'));
  }
  for (const [side, { colour }] of Object.entries(SIDES))
    for (const kind of ['cold', 'warm']) {
      const at = (run) => [across.place(run[kind]), up.place(run.error)];
      const dashes = kind === 'cold' ? 'stroke-dasharray="3"' : '';
      parts.push(
        `<polyline points="${frontOf(sweep[side], kind).map(at).join(' ')}" fill="none" stroke="${colour}" ${dashes}/>`,
      );
      parts.push(...sweep[side].map((run) => dot(...at(run), colour, kind)));
    }
  return parts.join('');
}

function key() {
  const entries = Object.values(SIDES).flatMap((side) => ['warm', 'cold'].map((kind) => ({ ...side, kind })));
  const lines = entries.map(
    ({ name, colour, kind }, k) => dot(60, 60 + 20 * k, colour, kind) + text(70, 64 + 20 * k, `${name}, ${kind}`),
  );
  return [...lines, text(56, 156, 'A dot is one setting.'), text(56, 172, 'Lower and further left is better.')].join(
    '',
  );
}

export function plotSweeps(sweeps) {
  const cells = [...sweeps.map(panel), key()].map(
    (cell, k) =>
      `<g transform="translate(${PANEL.width * (k % COLUMNS)} ${PANEL.height * Math.floor(k / COLUMNS)})">${cell}</g>`,
  );
  const size = `width="${PANEL.width * COLUMNS}" height="${PANEL.height * Math.ceil(cells.length / COLUMNS)}"`;
  const style = 'font-family="system-ui, sans-serif" font-size="11" fill="#5b6676"';
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${style}>\n<rect ${size} fill="white"/>\n${cells.join('\n')}\n</svg>\n`;
}
