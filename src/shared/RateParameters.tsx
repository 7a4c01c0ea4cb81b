import type { ReactNode } from 'react';
import { DEFAULT_RATES, type HullWhiteSpec } from '../../src-worker/workspace/model-schema.ts';
import type { When } from '../../src-worker/format/when.ts';
import { Grid } from '../parts/grid/Grid.tsx';
import { type GridModel, keyColumn, listAt } from '../parts/grid/model.ts';
import { type Job, useJob } from '../state/jobs/use-job.ts';
import { nextWhen } from './next-when.ts';
import { currencyNames } from './use-expiry.tsx';
import { setValue, useWorkspace } from '../state/workspace.ts';
import { Select } from '../parts/controls/controls.tsx';
import { Field, report } from '../parts/controls/Field.tsx';
import { fixed } from '../text/format.ts';
import { Panel } from '../parts/controls/Panel.tsx';

type Side = 'domestic' | 'foreign';
type Swaption = NonNullable<HullWhiteSpec['swaptions']>[number];

export const CORRELATIONS = ['spotDomestic', 'spotForeign', 'domesticForeign'] as const;

export function correlationName(
  key: (typeof CORRELATIONS)[number],
  { domestic, foreign }: Record<Side, string>,
): string {
  return {
    spotDomestic: `Spot with ${domestic}`,
    spotForeign: `Spot with ${foreign}`,
    domesticForeign: `${domestic} with ${foreign}`,
  }[key];
}

export function useRateNames(): Record<Side, string> {
  const { market } = useWorkspace();
  return market.assetClass === 'equity' ? { domestic: 'rate', foreign: 'yield' } : currencyNames(market);
}

function Currency({ side, fitted, job }: { side: Side; fitted?: HullWhiteSpec['vol']; job: Job<unknown> }): ReactNode {
  const name = useRateNames()[side];
  const spec = useWorkspace().models?.rates?.[side] ?? {};
  const path = ['models', 'rates', side];
  const givenForm = Array.isArray(spec.vol) ? 'periods' : 'constant';
  const form = spec.swaptions ? 'swaptions' : givenForm;
  const level = (Array.isArray(fitted) ? fitted[0].value : fitted) ?? DEFAULT_RATES[side].vol;
  const forms = {
    constant: { vol: level },
    periods: {
      vol: Array.isArray(fitted)
        ? fitted
        : [
            { until: '5Y', value: level },
            { until: '10Y', value: level },
          ],
    },
    swaptions: {
      swaptions: [1, 3, 5, 7, 9].map((years) => ({
        expiry: `${years}Y`,
        tenor: `${10 - years}Y`,
        normalVol: Number((0.8 * level).toPrecision(2)),
      })),
    },
  };
  const vols = [...path, 'vol'];
  const swaptions = [...path, 'swaptions'];
  const periods: GridModel<{ until?: When; value: number }> = {
    ...listAt(vols),
    label: `${name} rate vols`,
    least: 1,
    columns: [
      keyColumn(vols, 'until', 'Until', { kind: 'when' }),
      keyColumn(vols, 'value', 'Vol, bp', { scale: 1e4, digits: 2 }),
    ],
    newRow: (rows) => ({ until: nextWhen(rows.at(-1)?.until), value: rows.at(-1)?.value ?? level }),
  };
  const quotes: GridModel<Swaption> = {
    ...listAt(swaptions),
    label: `${name} swaptions`,
    least: 1,
    columns: [
      keyColumn(swaptions, 'expiry', 'Expiry', { kind: 'when' }),
      keyColumn(swaptions, 'tenor', 'Tenor', { kind: 'when' }),
      keyColumn(swaptions, 'normalVol', 'Normal, bp', { scale: 1e4, digits: 2 }),
      keyColumn(swaptions, 'lognormalVol', 'Or Black, %', { scale: 100, digits: 2 }),
      {
        id: 'fitted',
        header: 'Model, bp',
        kind: 'number',
        scale: 1e4,
        digits: 2,
        get: ({ expiry }) => (Array.isArray(fitted) ? fitted.find(({ until }) => until === expiry)?.value : undefined),
      },
    ],
    newRow: (rows) => ({ tenor: '1Y', ...rows.at(-1), expiry: nextWhen(rows.at(-1)?.expiry) }),
    blankRow: (rows) => ({ tenor: '1Y', expiry: nextWhen(rows.at(-1)?.expiry) }),
  };
  return (
    <div className="body">
      <div className="fields">
        <Field
          label={`${name} mean reversion`}
          path={[...path, 'meanReversion']}
          placeholder={String(DEFAULT_RATES[side].meanReversion)}
        />
        <Select
          label={`${name} vol is`}
          value={form}
          options={[
            ['constant', 'One number'],
            ['periods', 'By period'],
            ['swaptions', 'From swaptions'],
          ]}
          onChange={(next) => report(setValue(path, { meanReversion: spec.meanReversion, ...forms[next] }))}
        />
        {form === 'constant' && (
          <Field
            label={`${name} vol`}
            unit="bp a year"
            scale={1e4}
            path={vols}
            placeholder={fixed(1e4 * DEFAULT_RATES[side].vol, 0)}
          />
        )}
      </div>
      {form === 'periods' && <Grid model={periods} />}
      {form === 'swaptions' && (
        <Grid
          model={quotes}
          marks={job.fault?.path ? [{ message: job.fault.message, paths: [job.fault.path], isError: true }] : []}
        />
      )}
    </div>
  );
}

export function RateParameters(): ReactNode {
  const job = useJob('calibrate', { model: 'lv-hw' });
  const names = useRateNames();
  return (
    <Panel
      id="hull-white-rates"
      title="Hull-White rates"
      term="hullWhite"
      wide
      jobs={[job]}
      note="Grey figures are illustrative defaults. Swaptions are at the money with an annual fixed leg: paste your own over the examples."
    >
      <div className="panels">
        {(['domestic', 'foreign'] as const).map((side) => (
          <Currency key={side} side={side} fitted={job.data?.parameters.rates?.[side]?.vol} job={job} />
        ))}
      </div>
      <div className="fields">
        {CORRELATIONS.map((key) => (
          <Field
            key={key}
            label={correlationName(key, names)}
            unit="ρ"
            path={['models', 'rates', 'correlation', key]}
            placeholder={String(DEFAULT_RATES.correlation[key])}
          />
        ))}
      </div>
    </Panel>
  );
}
