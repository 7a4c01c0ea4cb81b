// The quote rows as a grid, in any of three forms. An edit in one form is carried into the form that the row is kept in.
import type { Path } from '../../../src-worker/format/errors.ts';
import { parsePillar, pillarRank, strategyDeltas } from '../../../src-worker/format/quote-keys.ts';
import type { When } from '../../../src-worker/format/when.ts';
import { readTyped } from '../../../src-worker/import/words/quantities.ts';
import type { ExpirySummary, MarketSummary } from '../../../src-worker/reports/market-summary.ts';
import type { QuoteRow } from '../../../src-worker/workspace/market-schema.ts';
import { valueAt, withValueAt } from '../../../src-worker/workspace/parse.ts';
import { type Column, type GridModel, keyColumn, listAt } from '../../parts/grid/model.ts';
import { nextWhen } from '../../shared/next-when.ts';
import type { View } from '../../state/view.ts';
import { plain } from '../../text/format.ts';

type Lookup = (index: number) => ExpirySummary | undefined;

export const QUOTES: Path = ['market', 'quotes'];

const tidy = (value: number): number => Number(plain(value));
const pillarDeltas = ({ pillars = {} }: QuoteRow): number[] =>
  Object.keys(pillars).flatMap((label) => (label === 'ATM' ? [] : [parsePillar(label)?.delta ?? 25]));

/** A hundredth of a vol point a pixel for a 10% vol, and in proportion for a peg. */
const dragStepOf =
  (resolved: Lookup) =>
  (_: QuoteRow, index: number): number =>
    10 ** Math.round(Math.log10(resolved(index)?.atmVol ?? 0.1)) / 1000;

/** The row with one pillar's vol changed and every other pillar where it was. */
export function withPillarVol(
  row: QuoteRow,
  label: string,
  vol: number | undefined,
  resolved?: ExpirySummary,
): QuoteRow {
  if (row.strikes)
    return withValueAt(
      row,
      ['vols', resolved?.points.find((point) => point.label === label)?.paths[0].at(-1) ?? 0],
      vol,
    );
  if (row.pillars || row.atm === undefined) return withValueAt(row, ['pillars', label], vol);
  const { sign, delta } = parsePillar(label) ?? { sign: 0, delta: 50 };
  const reversal = row[`rr${delta}`];
  const butterfly = row[`bf${delta}`];
  const { atm } = row;
  if (vol !== undefined && !resolved?.strangles.length && sign === 0) {
    return {
      ...row,
      atm: vol,
      ...Object.fromEntries(
        strategyDeltas(row).map((other) => [`bf${other}`, tidy((row[`bf${other}`] ?? 0) + atm - vol)]),
      ),
    };
  }
  if (vol !== undefined && !resolved?.strangles.length && reversal !== undefined && butterfly !== undefined) {
    const rise = vol - (atm + butterfly + (sign * reversal) / 2);
    return { ...row, [`rr${delta}`]: tidy(reversal + sign * rise), [`bf${delta}`]: tidy(butterfly + rise / 2) };
  }
  // A market strangle is no sum of pillar vols, and a lone pillar has no risk reversal: the row becomes pillars.
  if (!resolved) throw new Error('Mend this row’s quotes before editing its pillars.');
  const pillars = Object.fromEntries(resolved.points.map((point) => [point.label, tidy(point.vol)]));
  return withValueAt({ expiry: row.expiry, delivery: row.delivery, pillars }, ['pillars', label], vol);
}

function strategyColumn(kind: 'atm' | 'rr' | 'bf', delta: number, resolved: Lookup): Column<QuoteRow> {
  const key = kind === 'atm' ? kind : `${kind}${delta}`;
  const put = `${delta}P`;
  const call = `${delta}C`;
  const get = (row: QuoteRow, index: number): number | undefined => {
    if (row.strikes) return kind === 'atm' ? resolved(index)?.atmVol : undefined;
    if (!row.pillars) return valueAt(row, [key]) as number | undefined;
    const { ATM: atm, [put]: low, [call]: high } = row.pillars;
    const value = { atm, rr: high - low, bf: (high + low) / 2 - atm }[kind];
    return Number.isFinite(value) ? tidy(value) : undefined;
  };
  return {
    id: key,
    header: kind === 'atm' ? 'ATM' : `${delta} ${kind.toUpperCase()}`,
    term: ({ atm: 'atm', rr: 'riskReversal', bf: 'butterfly' } as const)[kind],
    kind: 'number',
    scale: 100,
    digits: 3,
    get,
    dragStep: (row, index) => dragStepOf(resolved)(row, index) / { atm: 1, rr: 2, bf: 5 }[kind],
    paths: (row, index) =>
      row.pillars
        ? (kind === 'atm' ? ['ATM'] : [put, call]).map((label) => [...QUOTES, index, 'pillars', label])
        : [[...QUOTES, index, key]],
    set(row, value, index) {
      if (row.strikes) throw new Error('This expiry is quoted by strike: edit it under Strikes.');
      if (!row.pillars) return withValueAt(row, [key], value);
      const before = get(row, index);
      if (before === undefined || typeof value !== 'number')
        throw new Error('This expiry is quoted by pillar: add or remove its vols under Pillars.');
      const wings = kind === 'rr' ? { [call]: 0.5, [put]: -0.5 } : { [call]: 1, [put]: 1 };
      const share = (label: string): number => (kind === 'atm' ? 1 : (wings[label] ?? 0));
      return {
        ...row,
        pillars: Object.fromEntries(
          Object.entries(row.pillars).map(([label, vol]) => [label, tidy(vol + share(label) * (value - before))]),
        ),
      };
    },
  };
}

function pillarColumn(label: string, resolved: Lookup, strikeDigits?: number): Column<QuoteRow> {
  const point = (index: number): ExpirySummary['points'][number] | undefined =>
    resolved(index)?.points.find((pillar) => pillar.label === label);
  const base = {
    id: label,
    header: label,
    kind: 'number',
    term: label === 'ATM' ? 'atm' : 'delta',
    paths: (_: QuoteRow, index: number) => point(index)?.paths.slice(0, 1) ?? [[...QUOTES, index, 'pillars', label]],
  } as const;
  if (strikeDigits !== undefined) return { ...base, digits: strikeDigits, get: (_, index) => point(index)?.strike };
  return {
    ...base,
    scale: 100,
    digits: 3,
    dragStep: dragStepOf(resolved),
    get: (row, index) => (row.pillars ? row.pillars[label] : point(index)?.vol),
    set(row, value, index) {
      if (row.strikes) throw new Error('This expiry is quoted by strike: edit it under Strikes.');
      return withPillarVol(row, label, value as number | undefined, resolved(index));
    },
  };
}

/** Each quote's bid and ask, worked out from its spread. Typing "7.6/7.9" sets both the mid and the spread. */
function twoWay(column: Column<QuoteRow>): Column<QuoteRow> {
  const keyIn = (row: QuoteRow): string =>
    row.pillars ? column.id.replace('atm', 'ATM') : column.id.replace('ATM', 'atm');
  return {
    id: column.id,
    header: `${column.header} bid/ask`,
    kind: 'text',
    paths: column.paths,
    get(row, index) {
      const mid = column.get(row, index);
      const spread = valueAt(row, ['spreads', keyIn(row)]);
      return typeof mid !== 'number'
        ? undefined
        : (typeof spread === 'number' ? [mid - spread / 2, mid + spread / 2] : [mid])
            .map((vol) => (100 * vol).toFixed(3))
            .join(' / ');
    },
    set(row, text, index) {
      const sides = String(text ?? '')
        .split('/')
        .map((side) => readTyped(side, { scale: 100 })?.value ?? NaN);
      const [bid, ask = bid] = sides;
      if (sides.length > 2 || !(ask >= bid)) throw new Error('Type the bid and then the ask, such as 7.6/7.9.');
      const moved = column.set?.(row, tidy((bid + ask) / 2), index) ?? row;
      if (valueAt(moved, moved.pillars ? ['pillars', keyIn(moved)] : [keyIn(moved)]) === undefined)
        throw new Error('A spread belongs to a quote as it was entered: switch the grid to that form.');
      return withValueAt(moved, ['spreads', keyIn(moved)], ask > bid ? Number((ask - bid).toPrecision(10)) : undefined);
    },
  };
}

export interface QuoteOptions {
  form: View['quoteForm'];
  showDates: boolean;
  showSpreads: boolean;
  /** Decimals for a strike or forward. */
  digits: number;
}

export function quoteModel(
  rows: QuoteRow[],
  summary: MarketSummary | undefined,
  { form, showDates, showSpreads, digits }: QuoteOptions,
): GridModel<QuoteRow> {
  const byRow = new Map(summary?.expiries.map((expiry) => [expiry.row, expiry]));
  const resolved: Lookup = (index) => byRow.get(index);
  const quoted = rows.flatMap((row) => [...strategyDeltas(row), ...pillarDeltas(row)]);
  const deltas = [...new Set(rows.every((row) => row.strikes) ? [] : [25, 10, ...quoted])].sort((a, b) => b - a);
  const labels = ['ATM', ...deltas.flatMap((delta) => [`${delta}P`, `${delta}C`])].sort(
    (a, b) => pillarRank(a) - pillarRank(b),
  );
  const quotes =
    form === 'strategies' || !deltas.length
      ? [
          strategyColumn('atm', 50, resolved),
          ...deltas.flatMap((delta) => [strategyColumn('rr', delta, resolved), strategyColumn('bf', delta, resolved)]),
        ]
      : labels.map((label) => pillarColumn(label, resolved, form === 'strikes' ? digits : undefined));
  const derived = (
    id: string,
    header: string,
    get: (expiry: ExpirySummary) => When | undefined,
    rest = {},
  ): Column<QuoteRow> => ({
    id,
    header,
    kind: 'text',
    get: (_, index) => (byRow.has(index) ? get(byRow.get(index) as ExpirySummary) : undefined),
    ...rest,
  });
  // A date column is shown only if it says something that the column before it does not.
  const hasTenors = summary?.expiries.some(({ label, expiryDate }) => expiryDate && expiryDate !== label);
  const deliversLater = summary?.expiries.some(({ expiryDate, deliveryDate }) => deliveryDate !== expiryDate);
  const dates = [
    ...(hasTenors ? [derived('expiryDate', 'Expiry date', (expiry) => expiry.expiryDate)] : []),
    ...(deliversLater ? [derived('deliveryDate', 'Delivery', (expiry) => expiry.deliveryDate)] : []),
    derived('time', 'Years', (expiry) => expiry.time, { kind: 'number', digits: 4 }),
    derived('forward', 'Forward', (expiry) => expiry.forward, { kind: 'number', digits }),
  ];
  // A stated delivery belongs to the old expiry.
  const expiry = keyColumn<QuoteRow>(QUOTES, 'expiry', 'Expiry', {
    kind: 'when',
    set: (row, value) => withValueAt(withValueAt(row, ['delivery'], undefined), ['expiry'], value),
  });
  return {
    ...listAt(QUOTES),
    label: 'Vol quotes',
    least: 1,
    columns: [
      expiry,
      ...(showSpreads && form !== 'strikes' ? quotes.map(twoWay) : quotes),
      ...(showDates ? dates : []),
    ],
    newRow: (all) => ({
      atm: all.length ? undefined : 0.1,
      ...all.at(-1),
      delivery: undefined,
      expiry: nextWhen(all.at(-1)?.expiry),
    }),
    blankRow: (all) => ({ expiry: nextWhen(all.at(-1)?.expiry) }),
  };
}
