import type { ReactNode } from 'react';
import type { ModelId } from '../../../src-worker/models/registry.ts';
import type { Ladder } from '../../../src-worker/pricing/ladder.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { percentOf, type Series } from '../../parts/charts/figure.ts';
import { Select } from '../../parts/controls/controls.tsx';
import { MixingSlider, useMixingKeys } from '../../shared/mixing/Mixing.tsx';
import { bandAbove, bandSeries, useBands } from '../../shared/range/use-band.ts';
import { currencyNames, ExpirySelect, useExpiry } from '../../shared/use-expiry.tsx';
import { useTouchQuotes } from '../../shared/prices/use-touch-quotes.ts';
import { useJobs } from '../../state/jobs/use-job.ts';
import { setView, useViewStore } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';

const PRODUCTS = [
  ['one-touch', 'One-touch'],
  ['double-no-touch', 'Double no-touch'],
  ['call', 'Knock-out call'],
  ['put', 'Knock-out put'],
] as const;
const NOTES: Record<string, string> = { 'one-touch': 'Paid at expiry.', 'double-no-touch': 'A range around spot.' };
const SIDES = [-1, 1] as const;

export function Ladders({ switcher }: { switcher: ReactNode }): ReactNode {
  const { market } = useWorkspace();
  const { models: compared, ladder: product } = useViewStore();
  const { when } = useExpiry();
  const mixingKeys = useMixingKeys();
  const models: ModelId[] = ['bs', ...compared.filter((id) => id !== 'bs')];
  const jobs = useJobs(
    'ladder',
    when === undefined ? [] : models.flatMap((model) => SIDES.map((side) => ({ model, expiry: when, product, side }))),
    ({ model, side }) => `${model} ${side} ${product} ${market.underlying}`,
  );
  const { quotes: dots, jobs: quoteJobs } = useTouchQuotes(product === 'one-touch' ? when : undefined);
  const isRange = product === 'double-no-touch';
  const branches = (m: number): Ladder[] => {
    const sides = jobs.slice(2 * m, 2 * m + 2).flatMap(({ data }) => data ?? []);
    if (sides.length < 2) return [];
    if (!isRange) return sides;
    return [
      { levels: sides.flatMap(({ levels }) => percentOf(levels)), prices: sides.flatMap(({ prices }) => prices) },
    ];
  };
  const base = branches(0);
  const sideBands = useBands(when === undefined ? [] : SIDES.map((side) => ({ expiry: when, product, side }))) ?? [];
  const joined = { low: sideBands.flatMap(({ low }) => low), high: sideBands.flatMap(({ high }) => high) };
  const bands = base.length && sideBands.length ? base.map((_, b) => (isRange ? joined : sideBands[b])) : [];
  const lines = (place: (branch: Ladder, b: number) => [number[], number[]], dashedAbove: boolean): Series[] =>
    models.flatMap((model, m) =>
      (base.length ? branches(m) : []).map((branch, b) =>
        modelSeries(model, ...place(branch, b), { style: 'smooth', unlisted: b > 0, dashed: dashedAbove && b > 0 }),
      ),
    );
  const marketSeries = (x: number[], y: number[]): Series[] =>
    [false, true].flatMap((isAbove): Series[] => {
      const onSide = <Item,>(items: Item[]): Item[] => items.filter((_, n) => dots[n].level > market.spot === isAbove);
      const name = `Market, ${isAbove ? 'above' : 'below'}`;
      const labels = onSide(dots).map(({ id }) => id);
      return labels.length ? [{ name, style: isAbove ? 'ring' : 'dots', x: onSide(x), y: onSide(y), labels }] : [];
    });
  const unit =
    product === 'call' || product === 'put'
      ? `% of ${market.assetClass === 'equity' ? 'spot' : currencyNames(market).foreign}`
      : '% of payout';
  return (
    <>
      <div className="toolbar">
        {switcher}
        <Select
          label="Product"
          term="touch"
          value={product}
          options={PRODUCTS}
          onChange={(ladder) => setView({ ladder })}
        />
        <ExpirySelect />
        <MixingSlider keys={mixingKeys} />
      </div>
      <div className="panels">
        <Chart
          id="price-against-barrier"
          title="Price against barrier"
          note={NOTES[product] ?? 'Struck at the forward.'}
          jobs={jobs}
          figure={{
            kind: 'lines',
            x: { title: isRange ? 'Each barrier’s log distance from spot (%)' : 'Barrier' },
            y: { title: `Price (${unit})` },
            rules: isRange ? [] : [{ at: market.spot, text: 'spot' }],
            series: [
              ...bands.flatMap((band, b) => bandSeries(base[b].levels, band, b === 0)),
              ...lines(({ levels, prices }) => [levels, percentOf(prices)], false),
              ...marketSeries(
                dots.map(({ level }) => level),
                percentOf(dots.map(({ price }) => price)),
              ),
            ],
          }}
        />
        <Chart
          id="the-moustache"
          title="The moustache"
          term="moustache"
          note={isRange ? 'Each model less Black-Scholes.' : 'Solid for barriers below spot, dotted for those above.'}
          jobs={[...jobs, ...quoteJobs]}
          figure={{
            kind: 'lines',
            x: { title: `Black-Scholes price (${unit})` },
            y: { title: `Model less Black-Scholes (${unit})` },
            series: [
              ...bands.flatMap((band, b) => bandSeries(percentOf(base[b].prices), bandAbove(band, base[b]), b === 0)),
              ...lines(
                ({ prices }, b) => [
                  percentOf(base[b].prices),
                  percentOf(prices.map((price, i) => price - base[b].prices[i])),
                ],
                true,
              ).filter(({ colour }) => colour !== 'bs'),
              ...marketSeries(
                percentOf(dots.map(({ theoretical }) => theoretical)),
                percentOf(dots.map(({ price, theoretical }) => price - theoretical)),
              ),
            ],
          }}
        />
      </div>
    </>
  );
}
