// The importer's options that are chosen from a list, in the page's words.
import type { ImportOptions } from '../../../src-worker/import/options.ts';
import type { Options } from '../../parts/controls/controls.tsx';
import { reviseImport } from './pending.ts';

const choice = (label: string, names: Record<string, string>): { label: string; choices: Options<string> } => ({
  label,
  choices: Object.entries(names),
});

const POINT_SIZES = ['1', '0.1', '0.01', '0.001', '0.0001', '0.00001'];

export const CHOICES = {
  assetClass: choice('Asset class', { fx: 'FX', equity: 'Equity' }),
  units: choice('Units', { percent: 'Percent (7.85)', decimal: 'Decimals (0.0785)' }),
  decimal: choice('Decimal mark', { point: 'Point (7.85)', comma: 'Comma (7,85)' }),
  dateOrder: choice('Date order', { dmy: 'Day first', mdy: 'Month first' }),
  layout: choice('Layout', {
    matrix: 'Matrix',
    lines: 'One quote a line',
    history: 'History',
    chain: 'Option chain',
    exotics: 'Touch prices',
  }),
  strangle: choice('Butterflies', { smile: 'Smile strangles', market: 'Market strangles' }),
  pointSize: choice('A forward point', Object.fromEntries(POINT_SIZES.map((size) => [size, size]))),
  optionType: choice('Prices are of', { call: 'Calls', put: 'Puts' }),
  premium: choice('Prices are in', { cash: 'Cash', coin: 'The underlying' }),
  exercise: choice('Exercise', { american: 'American', european: 'European' }),
  volsFrom: choice('Vols come from', { file: 'The vol columns', prices: 'The prices' }),
};

export type ChoiceOption = keyof typeof CHOICES;

/** An underlying's name stands for itself. */
export function choiceName(option: keyof ImportOptions, value: string): string {
  const known = Object.hasOwn(CHOICES, option) ? CHOICES[option as ChoiceOption].choices : [];
  return known.find(([key]) => key === value)?.[1] ?? value;
}

/** An empty choice leaves the option to the importer. */
export function answer(option: keyof ImportOptions, value: string): void {
  const typed = option === 'pointSize' ? Number(value) : value;
  reviseImport({ [option]: value ? typed : undefined });
}
