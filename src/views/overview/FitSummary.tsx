import type { ReactNode } from 'react';
import { pillarRank } from '../../../src-worker/format/quote-keys.ts';
import { groupBy, largest, median, rootMeanSquare, thin } from '../../../src-worker/numerics/arrays.ts';
import type { QuoteFit } from '../../../src-worker/reports/fit.ts';
import { WhenCurrent } from '../../parts/controls/Exports.tsx';
import {
  figureCell,
  shade,
  tableCells,
  TablePanel,
  type TableCell,
  type TableData,
} from '../../parts/controls/Table.tsx';
import { useLeveredModel } from '../../shared/ModelPicker.tsx';
import { worstExpiry } from '../../shared/worst-expiry.ts';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { basisPoints, counted, fixed } from '../../text/format.ts';

const MOST_EXPIRIES = 11;
const MOST_PILLARS = 5;
/** Full colour is at least this many bp, so that a good fit looks calm. */
const LEAST_FULL_SHADE = 5;

type Measure = [name: string, of: (quotes: QuoteFit[]) => number | undefined];

const sizes = (quotes: QuoteFit[]): number[] => quotes.map(({ errorBp }) => Math.abs(errorBp));

const SUMMARIES: Measure[] = [
  ['Median', (quotes) => median(sizes(quotes))],
  ['Rms', (quotes) => rootMeanSquare(sizes(quotes))],
  ['Worst', (quotes) => largest(sizes(quotes))],
];

/** A row for each pillar if they are few, and otherwise for each summary of an expiry's errors. */
function measuresOf(quotes: QuoteFit[]): Measure[] {
  const labels = [...new Set(quotes.map(({ label }) => label))].sort((a, b) => pillarRank(a) - pillarRank(b));
  if (labels.length > MOST_PILLARS || labels.some((label) => Number(label))) return SUMMARIES;
  return labels.map((pillar) => [pillar, (some) => some.find(({ label }) => label === pillar)?.errorBp]);
}

export function FitSummary(): ReactNode {
  const model = useLeveredModel();
  const job = useJob('fit', { model });
  const { quotes: all = [], rmsBp = 0, maxBp = 0, medianBp = 0 } = job.data?.report.fit ?? {};
  const isSmoothed = !!job.data?.report.smoothing;
  const quotes = all.filter(({ setAside }) => !setAside);
  const byExpiry = [...groupBy(quotes, ({ expiry }) => expiry)];
  const shown = thin(byExpiry, byExpiry.some(([label]) => label.length > 4) ? 6 : MOST_EXPIRIES);
  const full = Math.max(LEAST_FULL_SHADE, isSmoothed ? 10 * medianBp : maxBp);
  const worst = all.length ? worstExpiry(all) : { expiry: '', rmsBp: 0 };
  const overall = isSmoothed
    ? `Smoothed: ${basisPoints(medianBp)} at the median, and ${basisPoints(worst.rmsBp)} rms at ${worst.expiry}, the worst expiry`
    : `${basisPoints(rmsBp)} rms, ${basisPoints(maxBp)} at worst`;
  const asideCount = all.length - quotes.length;
  const aside = asideCount ? ` The table leaves out ${counted(asideCount, 'quote')} set aside.` : '';
  const part =
    shown.length < byExpiry.length ? ` ${shown.length} of ${byExpiry.length} expiries; Calibration has them all.` : '';
  const cellOf = (error?: number): TableCell | string =>
    error === undefined
      ? ''
      : { ...figureCell(error, (bp) => fixed(bp, full < 100 ? 2 : 0)), style: shade(error, full) };
  const table = (expiries: typeof byExpiry): TableData => ({
    head: ['Quote', ...expiries.map(([label]) => label)],
    rows: quotes.length
      ? measuresOf(quotes).map(([name, of]) => [name, ...expiries.map(([, some]) => cellOf(of(some)))])
      : [],
  });
  return (
    <TablePanel
      id="fit-summary"
      title={`${MODEL_INFO[model].name} less the quotes, bp of vol`}
      term="bp"
      note={job.data ? `${overall}.${aside}${part}` : 'Checking…'}
      jobs={[job]}
      gather={(finish) => <WhenCurrent jobs={[job]} contents={() => tableCells(table(byExpiry))} finish={finish} />}
      {...table(shown)}
    />
  );
}
