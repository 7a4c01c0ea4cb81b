// A one-year monthly TARF on both engines: how uncertain its price is, and how long it takes on a calibrated model.
import type { ModelId, Trade } from '../src-worker/index.ts';
import { createContext } from '../src-worker/models/open.ts';
import { finish } from '../src-worker/numerics/task.ts';
import { preparePricing } from '../src-worker/pricing/engine-choice.ts';
import { assess } from '../src-worker/pricing/uncertainty.ts';
import { EURUSD_2012 } from '../src/state/presets/eurusd-2012.ts';

const TARF: Trade = {
  id: 'TARF',
  type: 'tarf',
  option: 'call',
  strike: 1.22,
  target: 0.23,
  gearing: 2,
  expiry: '1Y',
  fixings: { every: 'month' },
};
const MODELS: ModelId[] = ['lv', 'slv', 'slv-chain'];
const REPEATS = 4;

/** The price and its uncertainty in bp of one fixing's notional, and the least time that they took. */
function measure(model: ModelId, engine: 'pde' | 'mc'): { price: string; milliseconds: number } {
  const pricing = finish(preparePricing(createContext(EURUSD_2012), model, TARF, engine));
  const inBp = (amount: number): string => ((1e4 * amount) / pricing.contract.unit).toFixed(1);
  const runs = Array.from({ length: REPEATS }, () => {
    const start = performance.now();
    const { value, uncertainty } = finish(assess(pricing));
    return { price: `${inBp(value)} ± ${inBp(uncertainty)}`, milliseconds: performance.now() - start };
  });
  return runs.sort((a, b) => a.milliseconds - b.milliseconds)[0];
}

type Print = (...cells: string[]) => void;

export function printTarf(heading: Print, row: Print, time: (milliseconds: number) => string): void {
  heading('Monthly TARF, in bp of one fixing', 'By PDE', 'Time', 'By Monte Carlo', 'Time');
  for (const model of MODELS) {
    const runs = [measure(model, 'pde'), measure(model, 'mc')];
    row(model, ...runs.flatMap(({ price, milliseconds }) => [price, time(milliseconds)]));
  }
}
