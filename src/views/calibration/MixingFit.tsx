import type { ReactNode } from 'react';
import { isFittedMixing, type MixingKey } from '../../../src-worker/workspace/model-schema.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import type { Series } from '../../parts/charts/figure.ts';
import { Panel, Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, TablePanel } from '../../parts/controls/Table.tsx';
import { Grid } from '../../parts/grid/Grid.tsx';
import { FitMixing } from '../../shared/mixing/FitMixing.tsx';
import { heldFit, withMixingFree } from '../../shared/mixing/held-fit.ts';
import { ModelSelect } from '../../shared/ModelPicker.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { MIXED_MODELS, MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';
import { MixingEditor } from './MixingEditor.tsx';
import { MissChart, Ranking } from './Ranking.tsx';
import { exoticModel } from './exotic-model.ts';

const CHANGES = { market: 'The market has moved', settings: 'The model’s parameters or grid have changed' };

export function MixingFit({ switcher }: { switcher: ReactNode }): ReactNode {
  const workspace = useWorkspace();
  const { market } = workspace;
  const [chosen, choose] = useView('leveredModel');
  const model: MixingKey = MODEL_INFO[chosen].mixing ?? 'slv';
  const exotics = market.exotics ?? [];
  const prices = useJob('values', { model, trades: exotics }, model);
  const held = heldFit(workspace, model);
  const isRefitted = isFittedMixing(workspace.models?.[model]?.mixing);
  // A held fit's pictures are those of the same fit, for as long as nothing under it has changed.
  const fitted = held && !held.changed ? withMixingFree(workspace, model, held.way) : undefined;
  const calibration = useJob('calibrate', { model }, undefined, fitted);
  const isFitted = isRefitted || !!fitted;
  const { periods: searches = [], shift } = (isFitted && calibration.data?.mixingFit) || {};
  const quotes = searches.flatMap((search) => search.quotes);
  const errors = searches.flatMap(({ label, curve, mixing, error }, n): Series[] => {
    const colour = { ramp: n / Math.max(1, searches.length - 1) };
    return [
      { name: label, colour, x: curve.map((point) => point.mixing), y: curve.map((point) => 1e4 * point.error) },
      { name: `${label}, as fitted`, colour, style: 'dots', unlisted: true, x: [mixing], y: [1e4 * error] },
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
        <ModelSelect value={model} among={MIXED_MODELS} onChange={choose} />
        {!MODEL_INFO[model].constantMixing && (
          <FitMixing model={model} way="fit" primary={!isFitted}>
            Fit mixing by period
          </FitMixing>
        )}
        <FitMixing model={model} way="fit-one">
          Fit one mixing
        </FitMixing>
      </div>
      {held?.changed && (
        <p className="message warn">
          {CHANGES[held.changed]} since the mixing was fitted. It is held until you fit it again.
        </p>
      )}
      <Warnings warnings={warnings} />
      {isFitted && (
        <div className="panels">
          <Chart
            id="error-against-mixing"
            title="Error against mixing"
            term="mixing"
            note="Lines are for one mixing at all times; dots are the fit."
            jobs={[calibration]}
            height={250}
            figure={{
              kind: 'lines',
              x: { title: 'Mixing' },
              y: { title: 'Weighted error (bp of payout or notional)' },
              series: errors,
              model: MODEL_INFO[model].name,
            }}
          />
          <Chart
            id="each-quote-against-its-range"
            title="Each quote against its range"
            note="A range that misses zero cannot meet its quote."
            jobs={[calibration]}
            height={250}
            figure={{
              kind: 'lines',
              x: { title: 'Quote' },
              y: { title: 'Model less market (bp)' },
              series: reach,
              model: MODEL_INFO[model].name,
            }}
          />
          <TablePanel
            id="fitted-mixing"
            title="Fitted mixing"
            note={
              shift === undefined
                ? undefined
                : `The quotes also shift the vol’s correlation with spot, by ${fixed(shift, 2)}.`
            }
            wide
            jobs={[calibration]}
            head={['Until', 'Mixing', 'Error, % of a unit']}
            rows={searches.map(({ label, mixing, error }) => [
              label,
              figureCell(mixing, (value) => fixed(value, 3)),
              figureCell(100 * error, (value) => fixed(value, 2)),
            ])}
          />
        </div>
      )}
      {exotics.length > 0 && <Ranking />}
      <Panel
        id="exotic-quotes"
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
      {exotics.length > 0 && <MissChart />}
    </>
  );
}
