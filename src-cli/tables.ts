import type { CalibrationReport, PillarTable, PriceReport, ValidationReport } from '../src-worker/index.ts';
import { whenLabel } from '../src-worker/format/when.ts';
import type { MimicReport } from '../src-worker/models/hybrids/schobel-zhu.ts';
import { GREEK_NAMES } from '../src-worker/risk/greeks.ts';
import { mixingWords } from '../src-worker/workspace/mixing-source.ts';

/** A user's text must not reach the terminal as control codes. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** Columns padded to their widest cell: the first `textColumns` to the left, and figures to the right. */
export function table(rows: string[][], textColumns: number): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, c) => cells.reduce((most, row) => Math.max(most, row[c]?.length ?? 0), 0));
  return cells
    .map((row) =>
      row
        .map((cell, c) => (c < textColumns ? cell.padEnd(widths[c]) : cell.padStart(widths[c] ?? 0)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function digits(value: number | undefined, count = 7): string {
  if (value === undefined) return '';
  return Math.abs(value) >= 10 ** count ? value.toFixed(0) : value.toPrecision(count);
}

export function pillarsText({ spotDate, expiries }: PillarTable): string {
  const dates = spotDate ? ['Expiry date', 'Delivery'] : [];
  const rows = expiries.flatMap((row) =>
    row.pillars.map(({ label, strike, vol, premium }) => [
      whenLabel(row.expiry),
      ...(spotDate ? [row.expiryDate ?? '', row.deliveryDate ?? ''] : []),
      label,
      digits(row.forward),
      digits(strike),
      (100 * vol).toFixed(4),
      digits(premium, 6),
    ]),
  );
  return (
    (spotDate ? `Spot date ${spotDate}\n` : '') +
    table([['Expiry', ...dates, 'Pillar', 'Forward', 'Strike', 'Vol %', 'Premium'], ...rows], 2 + dates.length)
  );
}

export function calibrationText({ model, parameters, fit, milliseconds }: CalibrationReport): string {
  const rows = fit.quotes.map((quote) => [
    quote.expiry,
    quote.label,
    digits(quote.strike),
    (100 * quote.marketVol).toFixed(4),
    quote.modelVol === null ? 'none' : (100 * quote.modelVol).toFixed(4),
    quote.errorBp.toFixed(2),
    ...(quote.setAside ? ['set aside'] : []),
  ]);
  const times = Object.entries(milliseconds).map(([stage, time]) => `${stage} ${time.toFixed(0)} ms`);
  const rounded = JSON.stringify(parameters, (_, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(6)) : value,
  );
  return [
    table([['Expiry', 'Quote', 'Strike', 'Market %', 'Model %', 'Error bp'], ...rows], 2),
    `\n${model}: ${fit.rmsBp.toFixed(2)} bp rms, ${fit.maxBp.toFixed(2)} bp at worst${times.length ? ` (${times.join(', ')})` : ''}`,
    ...(rounded === '{}' ? [] : [`Parameters: ${rounded}`]),
  ].join('\n');
}

function jointGreeksText({ results }: PriceReport<string>): string[] {
  const rows = results.flatMap(({ trade, model, jointGreeks }) =>
    Object.entries(jointGreeks?.pairs ?? {}).map(([pair, { held, delta, vega }], n) => [
      trade,
      model,
      pair,
      held,
      ...[delta, vega, n ? undefined : jointGreeks?.correlation].flatMap((greek) => [
        digits(greek?.value, 5),
        digits(greek?.uncertainty, 2),
      ]),
    ]),
  );
  const head = ['Trade', 'Model', 'Pair', 'Held', 'delta', '±', 'vega', '±', 'correlation', '±'];
  return rows.length ? ['', table([head, ...rows], 4)] : [];
}

/** One line for each model that has a mixing. */
function mixingsText({ results }: PriceReport<string>): string[] {
  const lines = results.flatMap(({ model, mixing, mixingSource }) =>
    mixingSource ? [`${model}: ${mixingWords(mixing, mixingSource)}.`] : [],
  );
  return [...new Set(lines)];
}

export function pricesText({ results, warnings }: PriceReport<string>): string {
  if (!results.length) return 'The workspace has no trades.';
  const greeks = results.some((result) => result.greeks) ? GREEK_NAMES : [];
  const counted = results.some(({ paths }) => paths) ? ['Paths'] : [];
  const outside = results.some(({ outsidePrice }) => outsidePrice !== undefined) ? ['Outside', 'Difference'] : [];
  const rows = results.map((result) => [
    result.trade,
    result.model,
    result.engine,
    result.error ? 'no price' : digits(result.pv),
    result.engine === 'analytic' ? '' : digits(result.uncertainty, 2),
    ...(outside.length ? [digits(result.outsidePrice), digits(result.difference)] : []),
    ...counted.map(() => String(result.paths ?? '')),
    ...greeks.map((name) => digits(result.greeks?.[name], 5)),
  ]);
  const errors = results.flatMap(({ trade, error }) =>
    error ? [printable(`${JSON.stringify(trade)}: ${error}`)] : [],
  );
  return [
    table([['Trade', 'Model', 'Engine', 'PV', '± Error', ...outside, ...counted, ...greeks], ...rows], 3),
    ...jointGreeksText({ results, warnings }),
    ...mixingsText({ results, warnings }),
    ...errors,
  ].join('\n');
}

export function validationText({ results }: ValidationReport): string {
  const rows = results.map(({ status, model, title, unit = '', measured, tolerance }) => [
    status.toUpperCase(),
    model,
    title,
    unit,
    digits(measured, 2),
    String(tolerance ?? ''),
  ]);
  const failures = results.filter(({ status }) => status === 'fail');
  return [
    table([['Result', 'Model', 'Check', 'Unit', 'Measured', 'Tolerance'], ...rows], 4),
    '',
    ...results
      .filter(({ status }) => status === 'fail' || status === 'arbitrage')
      .map(({ model, title, detail }) => printable(`${model}, ${title}: ${detail}`)),
    `${failures.length} of ${results.length} checks failed.`,
  ].join('\n');
}

export function mimicText({ expiries }: MimicReport): string {
  const vols = (values: number[]): string[] => values.map((vol) => (100 * vol).toFixed(3));
  const rows = expiries.map(({ time, closedForm, simulated, conditional }) => [
    time.toFixed(2),
    ...vols([
      closedForm,
      simulated,
      conditional[0],
      conditional[conditional.length >> 1],
      conditional[conditional.length - 1],
    ]),
  ]);
  return table(
    [['Years', 'Closed form %', 'Simulated mean %', 'Low strike %', 'Middle strike %', 'High strike %'], ...rows],
    0,
  );
}
