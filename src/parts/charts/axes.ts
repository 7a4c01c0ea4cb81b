import type { ModelId } from '../../../src-worker/models/registry.ts';
import { range } from '../../../src-worker/numerics/arrays.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { fixed, withThousands } from '../../text/format.ts';
import type { Axis, Series } from './figure.ts';

const TENORS: [number, string][] = [
  [1 / 365, '1D'],
  [7 / 365, '1W'],
  [1 / 12, '1M'],
  [0.25, '3M'],
  [0.5, '6M'],
  [1, '1Y'],
  [2, '2Y'],
  [3, '3Y'],
  [5, '5Y'],
  [7, '7Y'],
  [10, '10Y'],
  [15, '15Y'],
  [20, '20Y'],
  [30, '30Y'],
  [50, '50Y'],
];

/** Time in years on a square-root scale, with as many tenors marked as have room. */
export function timeAxis(latest: number, title = 'Expiry'): Axis {
  const ticks: NonNullable<Axis['ticks']> = [];
  for (const [at, text] of TENORS.filter(([time]) => time <= 1.03 * latest).reverse()) {
    if (!ticks.length || Math.sqrt(ticks[0].at) - Math.sqrt(at) > 0.12 * Math.sqrt(latest))
      ticks.unshift({ at: Math.min(at, latest), text });
  }
  return {
    title,
    heading: `${title} (years)`,
    scale: 'root',
    ticks: ticks.length > 1 ? ticks : [{ at: latest, text: `${Number((365 * latest).toPrecision(3))}D` }],
  };
}

export const DELTA_AXIS: Axis = {
  title: 'Delta',
  heading: 'Forward put delta (%)',
  ticks: [
    { at: 10, text: '10P' },
    { at: 25, text: '25P' },
    { at: 50, text: 'ATM' },
    { at: 75, text: '25C' },
    { at: 90, text: '10C' },
  ],
};

/** A series in a model's own name and colour. */
export const modelSeries = (model: ModelId, x: Series['x'], y: Series['y'], rest: Partial<Series> = {}): Series => ({
  name: MODEL_INFO[model].name,
  model: MODEL_INFO[model].name,
  colour: model,
  x,
  y,
  ...rest,
});

const tickText = (at: number): string =>
  at < 1e-3 ? at.toExponential(0).replace('-', '−') : withThousands(String(at));

/** A logarithmic axis that never moves. */
export const logAxis = (title: string, range: [number, number], marks: number[]): Axis => ({
  title,
  scale: 'log',
  range,
  ticks: marks.map((at) => ({ at, text: tickText(at) })),
});

/** Three to seven round numbers in a range. */
export function roundTicks([low, high]: number[]): NonNullable<Axis['ticks']> {
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * ([1, 2, 5].find((size) => (high - low) / (size * power) < 7) ?? 10);
  const first = Math.ceil(low / step);
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  return range(Math.max(0, Math.floor(high / step) - first + 1) || 0).map((k) => ({
    at: (first + k) * step,
    text: fixed((first + k) * step, digits),
  }));
}
