import { type ReactNode, useState } from 'react';
import { pillarRank } from '../../../src-worker/format/quote-keys.ts';
import type { QuoteFit } from '../../../src-worker/reports/fit.ts';
import type { ExpirySummary } from '../../../src-worker/reports/market-summary.ts';
import { Chart } from '../../parts/charts/Chart.tsx';
import { modelSeries } from '../../parts/charts/axes.ts';
import { percentOf, type Series } from '../../parts/charts/figure.ts';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { figureCell, shade, type TableCell, type TableData, TablePanel } from '../../parts/controls/Table.tsx';
import { Toggle } from '../../parts/controls/controls.tsx';
import { type CalibrationJobs, useCalibrations } from '../../shared/use-calibrations.ts';
import { ExpirySelect, levelDigits, useExpiry } from '../../shared/use-expiry.tsx';
import { MODEL_INFO } from '../../state/models.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { basisPoints, fixed, significant } from '../../text/format.ts';
import { Replay } from './Replay.tsx';

/** Full colour is at least this many bp, so that a good fit looks calm. */
const LEAST_FULL_SHADE = 5;

const errorCell = (quote: QuoteFit | undefined, full: number): TableCell | string =>
  quote
    ? { ...figureCell(quote.errorBp, (bp) => fixed(bp, full < 100 ? 2 : 0)), style: shade(quote.errorBp, full) }
    : '';

function errorMatrix(quotes: QuoteFit[], full: number): TableData | undefined {
  const labels = [...new Set(quotes.map(({ label }) => label))].sort((a, b) => pillarRank(a) - pillarRank(b));
  if (labels.length > 11 || labels.some((label) => Number(label))) return undefined;
  const expiries = [...new Set(quotes.map(({ expiry }) => expiry))];
  return {
    head: ['Expiry', ...labels],
    rows: expiries.map((name) => [
      name,
      ...labels.map((pillar) =>
        errorCell(
          quotes.find(({ expiry, label }) => expiry === name && label === pillar),
          full,
        ),
      ),
    ]),
  };
}

function ErrorTable({ model, fit, showPrices }: CalibrationJobs & { showPrices: boolean }): ReactNode {
  const digits = levelDigits(useWorkspace().market.spot);
  const { quotes = [], rmsBp = 0, maxBp = 0, medianBp = 0, averagePriceError = 0 } = fit.data?.report.fit ?? {};
  const isSmoothed = !!fit.data?.report.smoothing;
  const full = Math.max(LEAST_FULL_SHADE, isSmoothed ? 10 * medianBp : maxBp);
  const prices = (quote: QuoteFit): TableCell[] => [
    ...[quote.marketPrice, quote.modelPrice].map((price) => figureCell(price, (value) => significant(value, 6))),
    figureCell(quote.modelPrice / quote.marketPrice - 1, (value) => fixed(value, 5)),
  ];
  const list = {
    head: [
      'Quote',
      'Strike',
      'Vol %',
      ...(showPrices ? ['Market price', 'Model price', 'Relative error'] : []),
      'Error, bp',
    ],
    rows: quotes.map((quote) => [
      (Number(quote.label) ? quote.expiry : `${quote.expiry} ${quote.label}`) + (quote.setAside ? ', set aside' : ''),
      figureCell(quote.strike, (value) => fixed(value, digits)),
      figureCell(100 * quote.marketVol, (value) => fixed(value, 3)),
      ...(showPrices ? prices(quote) : []),
      errorCell(quote, full),
    ]),
  };
  const note = !fit.data
    ? 'Checking…'
    : `${isSmoothed ? `${basisPoints(medianBp)} at the median, ` : ''}${basisPoints(rmsBp)} rms, ${basisPoints(maxBp)} at worst.${showPrices ? ` Average price error ${averagePriceError.toExponential(1)}.` : ''}`;
  return (
    <TablePanel
      id={`errors-${model}`}
      title={`${MODEL_INFO[model].name} error, bp`}
      term="bp"
      note={note}
      jobs={[fit]}
      {...((!showPrices && errorMatrix(quotes, full)) || list)}
    />
  );
}

/** The quotes in the smile's range, with their bids and asks, and those that were set aside apart. */
function quoteSeries({ points, smile: { strikes } }: ExpirySummary): Series[] {
  const drawn = points.filter(({ strike }) => strike >= strikes[0] && strike <= strikes[strikes.length - 1]);
  const dots = (name: string, marked: ExpirySummary['points'], colour: Series['colour']): Series => ({
    name,
    colour,
    style: drawn.length > 25 && colour === 'market' ? 'specks' : 'dots',
    x: marked.map(({ strike }) => strike),
    y: percentOf(marked.map(({ vol }) => vol)),
    labels: marked.map(({ label }) => label),
  });
  const used = drawn.filter(({ setAside }) => !setAside);
  const stale = drawn.filter(({ setAside }) => setAside);
  const hasSpreads = used.some(({ spread }) => spread);
  const errors = hasSpreads ? used.map(({ spread = 0 }) => 50 * spread) : undefined;
  return [
    { ...dots(hasSpreads ? 'Market, bid to ask' : 'Market', used, 'market'), errors },
    ...(stale.length ? [dots('Set aside', stale, 'alert')] : []),
  ];
}

export function FitPanels({ switcher }: { switcher: ReactNode }): ReactNode {
  const calibrations = useCalibrations();
  const { index, expiry } = useExpiry();
  const [showPrices, setShowPrices] = useState(false);
  const fits = calibrations.map(({ fit }) => fit);
  const models = calibrations.flatMap(({ model, fit }, n) => {
    const smile = fit.data?.smiles.at(index);
    return smile
      ? [modelSeries(model, smile.strikes, percentOf(smile.vols), { dashed: n > 0 && model !== 'heston' })]
      : [];
  });
  const isDense = (expiry?.points.length ?? 0) > 15;
  const errors = calibrations.map(({ model, fit }) => {
    const used = fit.data?.report.fit.quotes.filter((quote) => quote.expiry === expiry?.label && !quote.setAside) ?? [];
    return modelSeries(
      model,
      used.map(({ label, strike }) => (isDense ? strike : label)),
      used.map(({ errorBp }) => errorBp),
      { style: isDense ? 'specks' : 'bars' },
    );
  });
  const quotes = expiry ? quoteSeries(expiry) : [];
  return (
    <>
      <Replay calibrations={calibrations} switcher={switcher} />
      {!calibrations.length && (
        <p className="placeholder">
          The compared models have nothing to calibrate. Add local vol, Heston or SLV under Models.
        </p>
      )}
      <Warnings
        warnings={calibrations.flatMap(({ calibration, fit }) => [
          ...(calibration.data?.warnings ?? []),
          ...(fit.data?.report.warnings.filter(({ code }) => code === 'poor-fit') ?? []),
        ])}
      />
      <div className="panels">
        <Chart
          id="market-against-model"
          title="Market against model"
          term="smile"
          tools={<ExpirySelect />}
          jobs={fits}
          height={250}
          figure={{
            kind: 'lines',
            x: { title: 'Strike' },
            y: { title: 'Implied vol (%)' },
            series: [...models, ...quotes],
          }}
        />
        <Chart
          id="error-at-expiry"
          title={`Error at ${expiry?.label ?? 'one expiry'}`}
          term="bp"
          jobs={fits}
          height={250}
          figure={{
            kind: 'lines',
            x: { title: isDense ? 'Strike' : 'Quote' },
            y: { title: 'Model less market (bp of vol)' },
            series: errors,
          }}
        />
      </div>
      <div className="toolbar">
        <Toggle label="Show market and model prices" checked={showPrices} onChange={setShowPrices} />
      </div>
      <div className={showPrices ? 'panels' : 'panels thirds'}>
        {calibrations.map((jobs) => (
          <ErrorTable key={jobs.model} {...jobs} showPrices={showPrices} />
        ))}
      </div>
    </>
  );
}
