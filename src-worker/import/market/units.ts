import { largest, median } from '../../numerics/arrays.ts';
import { currenciesOf } from '../../workspace/conventions.ts';
import { figure } from '../../format/errors.ts';
import type { MarketSpec } from '../../workspace/market-schema.ts';
import type { Figure } from '../words/numbers.ts';
import type { Entry, Reading } from '../reading.ts';

/** The largest RR or BF over the vol. Wrong units move it a hundredfold: −0.005 beside 7.5 gives 0.0007, and −0.5 beside 0.075 gives 7. */
const STRATEGY_SHARE = { least: 0.004, most: 3 };

export type Units = 'percent' | 'decimal';
type Measured = Figure & Pick<Entry, 'unit'>;

const PEGGED = ['USDAED', 'USDSAR', 'USDQAR', 'USDOMR', 'USDBHD', 'USDJOD', 'USDKWD', 'USDHKD', 'EURDKK', 'EURBGN'];

export const isMarked = ({ percent, unit }: Measured): boolean => percent || unit !== undefined;

/** What a figure is divided by, given the units of those that state none. */
export const divisorOf = ({ percent, unit }: Measured, units: Units): number =>
  percent ? 100 : { percent: 100, bp: 10_000, decimal: 1 }[unit ?? units];

/** 7.85/100 is not the double nearest 0.0785; this is. */
export const rounded = (value: number): number => Number(value.toPrecision(13));

/** The size from which a vol is in percent, and the range in which it could be either. */
function sizesFor(
  market: Pick<MarketSpec, 'underlying' | 'assetClass'>,
): Record<'percentFrom' | 'doubtfulFrom' | 'doubtfulTo', number> {
  const pair = currenciesOf(market);
  if (!pair) return { percentFrom: 2, doubtfulFrom: 1, doubtfulTo: 4 };
  if (PEGGED.includes(pair.foreign + pair.domestic)) return { percentFrom: 0.08, doubtfulFrom: 0.03, doubtfulTo: 1.5 };
  return { percentFrom: 1, doubtfulFrom: 0.25, doubtfulTo: 1.5 };
}

/** The units of the vols that do not state their own, from the size of a typical one. */
export function volUnits(
  vols: Measured[],
  market: Pick<MarketSpec, 'underlying' | 'assetClass'>,
  reading: Reading,
): Units {
  const open = vols.filter((vol) => !isMarked(vol) && vol.value > 0);
  if (reading.options.units) return reading.options.units;
  const sizes = sizesFor(market);
  if (!open.length) {
    const units = vols[0]?.unit === 'decimal' ? 'decimal' : 'percent';
    const note = `Vols are ${units === 'percent' ? 'in percent' : 'decimals'}, as the file marks them.`;
    const headed = vols.filter((vol) => !vol.percent && vol.unit === 'percent').map((vol) => vol.value);
    if (median(headed) < sizes.doubtfulFrom)
      reading.doubt(`${note} They are very small for that, so set the units (--units) if they are decimals.`);
    else reading.assumed.add(note);
    return units;
  }
  const typical = median(open.map((vol) => vol.value));
  const units = typical >= sizes.percentFrom ? 'percent' : 'decimal';
  const note = `Vols are taken as ${units === 'percent' ? 'percent' : 'decimals'}: ${figure(typical)} means ${figure(units === 'percent' ? typical : 100 * typical)}%.`;
  // A peg quotes 0.34%, and a currency in crisis 0.34.
  if (typical >= sizes.doubtfulFrom && typical < sizes.doubtfulTo)
    reading.doubt(`${note} Their size would allow either, so set the units (--units) if that is wrong.`);
  else reading.assumed.add(note);
  return units;
}

/** Risk reversals and butterflies follow the vols, unless their size against the vols says that they cannot. */
export function strategyUnits(strategies: Measured[], typicalVol: number, units: Units, reading: Reading): Units {
  const sizes = strategies
    .filter((quote) => !isMarked(quote))
    .map((quote) => Math.abs(quote.value))
    .filter(Boolean);
  if (!sizes.length || reading.options.units) return units;
  const share = largest(sizes) / (units === 'percent' ? 100 : 1) / typicalVol;
  if (units === 'percent' ? share > STRATEGY_SHARE.least || sizes.length < 2 : share < STRATEGY_SHARE.most)
    return units;
  reading.doubt(
    `Risk reversals and butterflies are taken as ${units === 'percent' ? 'decimals' : 'percent'}, unlike the vols, because of their size.`,
  );
  return units === 'percent' ? 'decimal' : 'percent';
}
