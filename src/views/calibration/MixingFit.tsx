import type { ReactNode } from 'react';
import type { MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { percentOf, type Series } from '../../parts/charts/figure.ts';
import { report } from '../../parts/controls/Field.tsx';
import { Panel, Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { Grid } from '../../parts/grid/Grid.tsx';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MODEL_INFO, modelsWhere } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { setValue, useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { MixingEditor } from './MixingEditor.tsx';
import { exoticModel } from './exotic-model.ts';

const FAMILY = modelsWhere(({ mixing }, id) => mixing === id);

export function MixingFit({ switcher }: { switcher: ReactNode }): ReactNode {
  const { market, models } = useWorkspace();
  const [chosen, choose] = useView('leveredModel');
  const model: MixingKey = MODEL_INFO[chosen].mixing ?? 'slv';
  const exotics = market.exotics ?? [];
  const calibration = useJob('calibrate', { model });
  const prices = useJob('values', { model, trades: exotics }, model);
  const isFitted = models?.[model]?.mixing === 'fit';
  const searches = isFitted ? (calibration.data?.searches ?? []) : [];
  const quotes = searches.flatMap((search) => search.quotes);
  const errors = searches.flatMap(({ label, curve, trials }, n): Series[] => {
    const colour = { ramp: n / Math.max(1, searches.length - 1) };
    const points = (list: typeof curve): Pick<Series, 'x' | 'y'> => ({
      x: list.map(({ mixing }) => mixing),
      y: list.map(({ error }) => 1e4 * error),
    });
    return [
      { name: label, colour, ...points(curve) },
      {
        name: label,
        colour,
        style: 'dots',
        unlisted: true,
        labels: trials.map((_, k) => `trial ${k + 1}`),
        ...points(trials),
      },
    ];
  });
  const ids = quotes.map(({ id }) => id);
  const reach: Series[] = [
    {
      name: 'What mixing can reach',
      colour: 'bs',
      style: 'dots',
      x: ids,
      y: quotes.map(({ low, high, market: price }) => 1e4 * ((low + high) / 2 - price)),
      errors: quotes.map(({ low, high }) => 5e3 * (high - low)),
    },
    {
      name: 'Fitted',
      colour: model,
      style: 'dots',
      x: ids,
      y: quotes.map(({ model: fitted, market: price }) => 1e4 * (fitted - price)),
    },
  ];
  const warnings =
    calibration.data?.warnings.filter(({ code }) => code === 'out-of-reach' || code === 'mixing-undetermined') ?? [];
  const faults = [calibration.fault, prices.fault].flatMap((fault) =>
    fault?.path ? [{ message: fault.message, paths: [fault.path], isError: true }] : [],
  );
  return (
    <>
      <div className="toolbar">
        {switcher}
        <ModelSelect value={model} among={FAMILY} onChange={choose} />
        {!isFitted && (
          <button
            type="button"
            className="primary"
            disabled={!exotics.length}
            onClick={() => report(setValue(['models', model, 'mixing'], 'fit'))}
          >
            Fit mixing to these quotes
          </button>
        )}
      </div>
      <Warnings warnings={warnings} />
      {isFitted && (
        <div className="panels">
          <Chart
            title="Error against mixing"
            term="mixing"
            note="One search for each expiry; the dots are its trials."
            jobs={[calibration]}
            height={250}
            figure={{
              kind: 'lines',
              x: { title: 'Mixing' },
              y: { title: 'Weighted error (bp of a unit)' },
              series: errors,
            }}
          />
          <Chart
            title="Each quote against its range"
            note="A range that misses zero cannot meet its quote."
            jobs={[calibration]}
            height={250}
            figure={{ kind: 'lines', x: { title: 'Quote' }, y: { title: 'Model less market (bp)' }, series: reach }}
          />
          <TablePanel
            title="Fitted mixing"
            wide
            jobs={[calibration]}
            head={['Until', ...searches.map(({ label }) => label)]}
            rows={[
              ['Mixing', ...searches.map(({ mixing }) => figureCell(mixing, (value) => fixed(value, 3)))],
              [
                'Error, % of a unit',
                ...percentOf(searches.map(({ trials }) => Math.min(...trials.map(({ error }) => error)))).map((error) =>
                  figureCell(error, (value) => fixed(value, 2)),
                ),
              ],
            ]}
          />
        </div>
      )}
      <Panel
        title="Exotic quotes"
        jobs={[calibration, prices]}
        note="Type or paste touches and barriers. Prices are in % of the payout, or of the foreign notional. A weight of 0 leaves a quote out of the fit, so that it tests it."
      >
        <MixingEditor model={model} />
        <Grid
          model={exoticModel(
            market.spot,
            prices.stale && prices.data?.length !== exotics.length ? [] : (prices.data ?? []),
          )}
          marks={[...warnings, ...faults]}
        />
      </Panel>
    </>
  );
}
