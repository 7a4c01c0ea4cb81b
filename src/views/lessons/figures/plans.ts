// For each figure that one job gives: that job, and how to read its result.
import type { JobArgs, JobName, JobResult } from '../../../../src-worker/jobs/jobs.ts';
import { largest, smallest, sum } from '../../../../src-worker/numerics/arrays.ts';
import type { SurfacePicture } from '../../../../src-worker/pictures/surfaces.ts';
import type { Fit } from '../../../../src-worker/reports/fit.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { pathOf, valueAt } from '../../../../src-worker/workspace/parse.ts';
import { WING_PLACES } from '../../../shared/forward-wings.ts';
import type { LessonFigure } from './schema.ts';

export interface Plan {
  name: JobName;
  args: JobArgs<JobName>;
  read(result: unknown): unknown;
}

/** What is on screen. */
export interface Scene {
  trades: Trade[];
  expiries: { label: string; time: number }[];
  /** The place of the expiry in focus. */
  expiry: number;
  crossExpiries: string[];
  forwardYears: number;
}

type Of<Kind> = Extract<LessonFigure, { of: Kind }>;

const plan = <Name extends JobName>(
  name: Name,
  args: JobArgs<Name>,
  read: (result: JobResult<Name>) => unknown,
): Plan => ({
  name,
  args,
  read: read as Plan['read'],
});

const curvature = (low: number, middle: number, high: number): number => (low + high) / 2 - middle;

/** Skew and butterfly are taken at 25 delta, and the extremes between the two 10 deltas. */
function readSurface({ deltas, values, expiries }: SurfacePicture, { expiry, field }: Of<'surface'>): number {
  const row = values.at(expiries.find(({ label }) => label === expiry)?.row ?? values.length) ?? [];
  const at = (delta: number): number => {
    const upper = deltas.findIndex((column) => column >= delta);
    return row[upper] + ((row[upper - 1] - row[upper]) * (deltas[upper] - delta)) / (deltas[upper] - deltas[upper - 1]);
  };
  const central = [at(10), ...row.filter((_, c) => Math.abs(deltas[c] - 50) <= 40), at(90)];
  const butterfly = curvature(at(25), at(50), at(75));
  return { atm: at(50), skew: at(75) - at(25), butterfly, lowest: smallest(central), highest: largest(central) }[field];
}

function readFit(fit: Fit, field: Exclude<Of<'fit'>['field'], 'iterations'>): number {
  if (field === 'setAside') return fit.quotes.filter(({ setAside }) => setAside).length;
  return field === 'quotes' ? fit.quotes.length : fit[field];
}

function planOnMarket(figure: LessonFigure, scene: Scene): Plan | undefined {
  switch (figure.of) {
    case 'arbitrages':
      return plan('market', {}, ({ warnings }) => warnings.filter(({ code }) => code.endsWith('arbitrage')).length);
    case 'pillar':
      return plan('market', {}, ({ expiries }) => {
        const points = expiries.find(({ label }) => label === figure.expiry)?.points;
        return points?.find(({ label }) => label === figure.label)?.[figure.field];
      });
    case 'smile':
      return plan('smiles', { expiry: scene.expiry }, ({ methods }) => {
        const { missBp, density = [] } = methods.find(({ method }) => method === figure.method) ?? {};
        return figure.field === 'missBp' ? missBp : smallest(density.filter((value) => value !== null));
      });
    case 'parameter':
      return plan('calibrate', { model: figure.model }, ({ parameters }) => valueAt(parameters, pathOf(figure.path)));
    case 'fit': {
      const { model, field } = figure;
      return field === 'iterations'
        ? plan('calibrate', { model }, ({ stages }) => Math.max(0, (stages.at(-1)?.frames.length ?? 0) - 1))
        : plan('fit', { model }, ({ report }) => readFit(report.fit, field));
    }
    case 'surface': {
      const model = figure.kind === 'implied' ? 'bs' : figure.model;
      return plan('surface', { kind: figure.kind, model, axis: 'delta' }, (picture) => readSurface(picture, figure));
    }
    case 'rank':
      return plan('rank', { model: figure.model }, (rank) => rank[figure.field]);
    case 'ratesShare':
      return plan('varianceSplit', {}, (rows) => {
        const row = rows.find(({ label }) => label === figure.expiry);
        return row && (row.rates + row.covariance) / row.total;
      });
    case 'forwardSmile': {
      const start = scene.expiries.find(({ label }) => label === figure.expiry)?.time;
      if (!start) return undefined;
      return plan('forwardSmile', { model: figure.model, start, tenor: scene.forwardYears }, (smile) => {
        const vols = smile[figure.field === 'today' ? 'today' : 'vols'].map((vol) => vol ?? NaN);
        return curvature(vols[WING_PLACES[0]], vols[vols.length >> 1], vols[WING_PLACES[1]]);
      });
    }
    default:
      return undefined;
  }
}

/** For a vol point, in the domestic currency. */
function planOnTrade(figure: Of<'vegaMap' | 'bucket'>, scene: Scene): Plan | undefined {
  const trades = scene.trades.filter(({ id }) => id === figure.trade);
  if (!trades.length) return undefined;
  if (figure.of === 'bucket')
    return plan('buckets', { trades, model: figure.model }, ({ quotes, total, totalRefit }) => {
      const isWanted = (q: number): boolean =>
        [quotes[q].expiry, 'all'].includes(figure.expiry) && quotes[q].key === figure.quote;
      return sum(total.map((value, q) => (isWanted(q) ? value + totalRefit[q] : 0))) / 100;
    });
  const side = { total: 0, gains: 1, losses: -1 }[figure.field];
  return plan(
    'vegaMap',
    { trades, model: figure.model },
    ({ values }) => sum(values.flat().filter((value) => side * value >= 0)) / 100,
  );
}

function planOnTriangle(figure: Of<'cross' | 'correlation'>, scene: Scene): Plan | undefined {
  const expiry = scene.crossExpiries.indexOf(figure.expiry);
  if (expiry < 0) return undefined;
  if (figure.of === 'correlation')
    return plan('jointCorrelation', { expiry }, ({ values }) => {
      const middle = values.length >> 1;
      return { centre: values[middle][middle], lowest: smallest(values.flat()), highest: largest(values.flat()) }[
        figure.field
      ];
    });
  return plan('jointLaw', { model: figure.model, expiry }, ({ caps, smile }) => {
    const misses = smile.map(({ modelVol, marketVol }) => 1e4 * Math.abs((modelVol ?? NaN) - marketVol));
    return figure.field === 'maxBp' ? largest(misses) : caps.share;
  });
}

export function planOf(figure: LessonFigure, scene: Scene): Plan | undefined {
  if (figure.of === 'vegaMap' || figure.of === 'bucket') return planOnTrade(figure, scene);
  return figure.of === 'cross' || figure.of === 'correlation'
    ? planOnTriangle(figure, scene)
    : planOnMarket(figure, scene);
}
